import os

import pytest

from ttsfilters.voice.availability import is_installed
from ttsfilters.voice.catalog import find_voice


@pytest.fixture(scope="session")
def gcin():
    voice = find_voice("gcin")
    if not is_installed(voice):
        if os.environ.get("CI"):
            pytest.fail("the recordings of gcin could not be installed")
        pytest.skip("needs `ttsf voice install gcin`")
    return voice
