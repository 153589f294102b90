import json

import pytest


@pytest.fixture
def audit(cli, tmp_path):
    """The command's result, and the bills of its JSON with their lines by label."""

    def run(content, *options, rate="M1"):
        path = tmp_path / "bills.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        result = cli("audit", path, *(("--rate", rate) if rate else ()), "--json", *options)
        bills = json.loads(result.out)["bills"] if result.out else []
        return result, [{line["label"]: line for line in bill["lines"]} | {"": bill} for bill in bills]

    return run
