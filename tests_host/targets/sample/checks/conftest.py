import pytest


@pytest.fixture(params=[1, 2])
def announced(request):
    print("set up", request.param)
    yield request.param
    print("torn down", request.param)
