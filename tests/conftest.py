pytest_plugins = [
    "tests.support.engine",
    "tests.support.postgres",
    "tests.support.site",
    "tests.support.sheets",
    "tests.support.browser",
]
