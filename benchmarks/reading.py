"""`extract` against pdfplumber, camelot and bare pypdfium2 on one PDF, and at ten times its pages.

python benchmarks/reading.py [PDF]    (Linux; takes about two minutes)

Without a PDF it takes the longest sample, and then sets `extract` against pdfplumber on the other producers'.

Each contender is a fresh process, timed by the wall clock from its start.
"""

import compileall
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import pypdfium2 as pdfium

import oeb_tariffs

SAMPLE = Path(__file__).resolve().parents[2] / "shared/filings/pdf/EB-2009-0172.pdf"
COPIES = 10
REPEATS = 3
SAMPLE_SECONDS = 0.01

OTHERS = {
    "pdfplumber, words": (
        "import pdfplumber\nfor page in pdfplumber.open(path).pages:\n page.extract_words(); page.close()"
    ),
    "camelot, stream": "import camelot\ncamelot.read_pdf(path, pages='all', flavor='stream')",
    "pypdfium2, text": (
        "import pypdfium2\nfor page in pypdfium2.PdfDocument(path):\n page.get_textpage().get_text_range()"
    ),
}
COMMAND = [sys.executable, "-m", "oeb_tariffs"]


def resident_mb(process):
    """The memory of a process and of its workers together."""
    with suppress(OSError, IndexError):
        own = int(Path(f"/proc/{process}/status").read_text().split("VmRSS:")[1].split()[0]) / 1024
        return own + sum(
            map(resident_mb, Path(f"/proc/{process}/task/{process}/children").read_text().split())
        )
    return 0


def measure(command, repeats=REPEATS, codes=(0,)):
    """The median seconds and the peak megabytes."""
    seconds, peak = [], 0
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            peak = max(peak, resident_mb(process.pid))
            time.sleep(SAMPLE_SECONDS)
        seconds.append(time.perf_counter() - start)
        if process.returncode not in codes:
            sys.exit(f"exit {process.returncode}: {command}")
    return median(seconds), peak


def repeated(path, target):
    with pdfium.PdfDocument(path) as source, pdfium.PdfDocument.new() as long:
        for _ in range(COPIES):
            long.import_pages(source)
        long.save(target)
    return target


def other(name, path):
    return measure([sys.executable, "-c", f"path = {str(path)!r}\n{OTHERS[name]}"], repeats=1)


def other_producers():
    for path in sorted(SAMPLE.parent.glob("*.pdf")):
        if path != SAMPLE and ".scan" not in path.suffixes:
            pdf = pdfium.PdfDocument(path)
            name = f"{path.stem}, {len(pdf)} pages, {pdf.get_metadata_value('Producer').split()[0]}"
            ours, theirs = measure([*COMMAND, "extract", path])[0], other("pdfplumber, words", path)[0]
            print(f"{name:<40}{ours:6.2f} s   pdfplumber {theirs:5.2f} s   extract takes {ours / theirs:.2f}")


def main():
    path = Path(sys.argv[1]) if sys.argv[1:] else SAMPLE
    if not path.is_file():
        print(f"Skipped: {path} is absent. Name a filing's PDF.")
        return
    # pip compiles what it installs, the other contenders included, but not a checkout.
    compileall.compile_dir(Path(oeb_tariffs.__file__).parent, quiet=1)
    ours, memory = measure([*COMMAND, "extract", path])
    print(f"{path.name}, {len(pdfium.PdfDocument(path))} pages")
    print(f"{'extract, with checks':<26}{ours:6.2f} s {memory:5.0f} MB")
    for name in OTHERS:
        seconds, memory = other(name, path)
        print(f"{name:<26}{seconds:6.2f} s {memory:5.0f} MB   extract takes {ours / seconds:.2f} of this")
    seconds, memory = measure([*COMMAND, "extract", path, "--second-reading"], repeats=1)
    print(f"{'extract --second-reading':<26}{seconds:6.2f} s {memory:5.0f} MB")
    with tempfile.TemporaryDirectory() as folder:
        # A filing that prints every schedule ten times may well fail its checks.
        seconds, memory = measure([*COMMAND, "extract", repeated(path, Path(folder, "long.pdf"))], 1, (0, 1))
    name = f"extract, {COPIES} x the pages"
    print(f"{name:<26}{seconds:6.2f} s {memory:5.0f} MB   {seconds / ours:.1f} x the time")
    for arguments in ("--help", "bill EB-2012-0352 --rate 1 --volume 200 --month 2012-11"):
        print(f"{arguments.split()[0]:<26}{measure([*COMMAND, *arguments.split()], repeats=7)[0]:6.2f} s")
    if path == SAMPLE:
        other_producers()


if __name__ == "__main__":
    main()
