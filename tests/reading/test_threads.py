"""pdfium is not thread-safe, so the caller's process never loads it."""

import subprocess
import sys

from support import ROOT

SCRIPT = """
import sys
from concurrent.futures import ThreadPoolExecutor
from oeb_tariffs import extract, report_html

def work(path):
    tariff = extract(path, second_reading=True)
    return tariff.model_dump_json(), report_html(tariff, path)

with ThreadPoolExecutor(4) as threads:
    (tariff, page), *others = set(threads.map(work, [sys.argv[1]] * 4))
print(others, "second_reading" in tariff, "data:image/png" in page, "pypdfium2" in sys.modules)
"""


def test_second_readings_and_reports_from_four_threads_agree():
    command = [sys.executable, "-c", SCRIPT, ROOT / "fixtures" / "sample-handbook.pdf"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert run.stdout.split() == ["[]", "True", "True", "False"]
