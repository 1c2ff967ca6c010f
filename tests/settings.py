import atexit
import os
import shutil
import tempfile

import dj_database_url

# Before the real settings are read, so that no test touches a real installation or an outside
# service.
_scratch = tempfile.mkdtemp(prefix="peaksun-tests-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith("PEAKSUN_") or name == "DATABASE_URL"]:
    if _name not in ("PEAKSUN_CHROMIUM", "PEAKSUN_TEST_DATABASE_URL"):
        del os.environ[_name]
os.environ["PEAKSUN_DATA_DIR"] = _scratch
os.environ["PEAKSUN_NASA_POWER_URL"] = "http://127.0.0.1:9"
# The tests already fill every core, and the matrix library's idle threads would spin beside them.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

from peaksun.config.settings import *  # noqa: E402, F403
from peaksun.config.settings import DATABASES  # noqa: E402

if _postgres_url := os.environ.get("PEAKSUN_TEST_DATABASE_URL"):
    DATABASES["default"] = dj_database_url.parse(_postgres_url)
else:
    DATABASES["default"]["TEST"] = {
        "NAME": f"{_scratch}/test.sqlite3"
    }  # A file, so that threads really contend.
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
