import pytest


@pytest.fixture(params=["nsh", "nsh-lite"])
def voice(request):
    if request.param == "nsh":
        request.getfixturevalue("nsh")
    return request.param
