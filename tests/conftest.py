import hashlib
import os
import tempfile
import threading
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# numba does not notice a change to a kernel in another file, so each version of the kernels
# gets a cache of its own.
_sources = (path.read_bytes() for path in sorted((ROOT / "lumberviz/solver").glob("*.py")))
_digest = hashlib.sha256(b"".join(s for s in _sources if b"kernel" in s)).hexdigest()[:12]
os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(tempfile.gettempdir(), f"lumberviz-{_digest}")))

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=150,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _no_thread_is_left_running():
    before = set(threading.enumerate())
    yield
    assert not [t for t in set(threading.enumerate()) - before if t.name.startswith("lumberviz")]
