pytest_plugins = [
    "tests.support.engine",
    "tests.support.postgres",
    "tests.support.site",
    "tests.support.office",
    "tests.support.corpus",
    "tests.support.sheets",
    "tests.support.browser",
]
