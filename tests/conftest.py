pytest_plugins = [
    "tests.support.engine",
    "tests.support.postgres",
    "tests.support.site",
    "tests.support.browser",
]
