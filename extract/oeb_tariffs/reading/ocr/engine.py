"""RapidOCR, held to the models inside its package."""

import os
from functools import cache
from pathlib import Path
from typing import Any

INSTALL = 'Install it with `pip install ".[ocr]"` in the oeb-tariffs checkout, and run this again.'


@cache
def obstacle() -> str | None:
    """Why OCR cannot run here, with the remedy. None if it can."""
    try:
        engine()
    except ModuleNotFoundError:
        return f"The `ocr` extra is absent. {INSTALL}"
    except (ImportError, OSError) as error:
        return f"OCR does not start ({error}). {INSTALL}"
    return None


@cache
def engine() -> Any:
    os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
    import onnxruntime
    import rapidocr

    onnxruntime.disable_telemetry_events()
    models = Path(rapidocr.__file__).parent / "models"
    return rapidocr.RapidOCR(
        params={
            "Global.log_level": "critical",
            "Global.use_cls": False,
            "Global.max_side_len": 8000,
            # Without a path, RapidOCR downloads a model that it misses.
            "Det.model_path": _model(models, "det"),
            "Rec.model_path": _model(models, "rec"),
            # Pages are read side by side, one to a core, and the result must not depend on the machine.
            "EngineConfig.onnxruntime.intra_op_num_threads": 1,
            "EngineConfig.onnxruntime.inter_op_num_threads": 1,
        }
    )


def _model(folder: Path, task: str) -> str:
    found = sorted(folder.glob(f"*_{task}_*.onnx"))
    if not found:
        raise FileNotFoundError(f"{folder} holds no '{task}' model")
    return str(found[-1])
