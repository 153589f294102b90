import pytest


@pytest.fixture
def run(cli, tmp_path):
    def bill_file(content, *options, rate="1"):
        path = tmp_path / "usage.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return cli("bill", "--usage", path, *(("--rate", rate) if rate else ()), *options)

    return bill_file
