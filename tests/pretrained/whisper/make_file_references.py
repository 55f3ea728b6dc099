"""Writes what transformers and peft give, for the tests of log-mel, tokens and PEFT's format.

usage: make_file_references.py      (needs torch, transformers, peft and openai/whisper-tiny)

stored/exported_config.json is not made here. It is what meant exports for stored/peft, and this
script fails unless peft computes the same with it.
"""

import json
import shutil
import tempfile
from pathlib import Path

import numpy as np
import numpy.typing as npt
import peft
import torch
import transformers

MODEL = "openai/whisper-tiny"
STORED = Path(__file__).parent / "stored"
PREFIX = [50258, 50259, 50359, 50363]
TEXTS = [
    " The quick brown fox jumps over the lazy dog.",
    "I'll say it's Grandad's, DON'T you 'ave one?",
    " 1,234.56 at 3rd x² ½ ٣",
    "two  spaces   three\ttab \n\n line \u00a0\u2003wide\u0085next\x1cfield  ",
    " naïve cafe\u0301 日本語 Привет 👩\u200d⚕\ufe0f",
    "aaaaaaaaaaaaaaaaaaaaaaa!!!!!!!!!...... antidisestablishmentarianism",
]


def sweep(count: int) -> npt.NDArray[np.float32]:
    """Sweep in tests/support/sweep.h, but with full scale at 1."""
    i = np.arange(count, dtype=np.int64)
    tone = 8000 * np.cos(0.05 * i + 2e-5 * i * i)
    noise = (i * i * 7919 + i * 104729) % 2003 - 1001
    return np.asarray((tone + noise / 4) / 32768, dtype=np.float32)


def log_mel(samples: int, bands: int) -> torch.Tensor:
    extractor = transformers.WhisperFeatureExtractor(feature_size=bands)
    return torch.tensor(extractor(sweep(samples), sampling_rate=16000).input_features[0])


def write(name: str, cases: list[dict[str, object]]) -> None:
    (STORED / name).write_text("[\n" + ",\n".join(json.dumps(case) for case in cases) + "\n]\n")


def rounded(values: torch.Tensor) -> list[float]:
    return [round(value, 5) for value in values.tolist()]


def write_log_mel() -> None:
    frames = {16037: [0, 57, 101, 102], 481000: [2999], 90: [1]}
    write(
        "log_mel.json",
        [
            {"samples": n, "frame": frame, "values": rounded(log_mel(n, bands)[:, frame])}
            for bands in (80, 128)
            for n in frames
            for frame in frames[n]
        ],
    )


def write_tokens() -> None:
    tokeniser = transformers.AutoTokenizer.from_pretrained(MODEL)
    write(
        "tokens.json",
        [{"text": t, "tokens": tokeniser.encode(t, add_special_tokens=False)} for t in TEXTS],
    )


def whisper() -> transformers.PreTrainedModel:
    return transformers.WhisperForConditionalGeneration.from_pretrained(MODEL)


def logits(model: torch.nn.Module) -> torch.Tensor:
    heard = log_mel(16037, 80)[None]
    output = model.eval()(input_features=heard, decoder_input_ids=torch.tensor([PREFIX]))
    return torch.as_tensor(output.logits[0, -1])


def write_adapter() -> None:
    """One with every setting that changes a layer's scale."""
    config = peft.LoraConfig(
        r=2,
        lora_alpha=3,
        use_rslora=True,
        init_lora_weights=False,
        target_modules=[
            "encoder.layers.0.self_attn.q_proj",
            "encoder.layers.3.fc2",
            "decoder.layers.1.encoder_attn.k_proj",
            "decoder.layers.2.self_attn.out_proj",
        ],
        rank_pattern={"fc2": 1},
        alpha_pattern={"encoder_attn.k_proj": 5},
    )
    model = peft.get_peft_model(whisper(), config)
    model.save_pretrained(str(STORED / "peft"))
    (STORED / "peft/README.md").unlink()
    tuned = logits(model)
    stride = 1000
    write("peft_logits.json", [{"stride": stride, "logits": rounded(tuned[::stride])}])
    print(f"the adapter moves the logits by up to {(tuned - logits(whisper())).abs().max():.3g}")

    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(STORED / "peft/adapter_model.safetensors", folder)
        shutil.copy(STORED / "exported_config.json", Path(folder) / "adapter_config.json")
        error = (logits(peft.AutoPeftModel.from_pretrained(folder)) - tuned).abs().max()
    print(f"exported, they differ by up to {error:.3g}")
    if error > 1e-3:
        raise SystemExit("peft computes something else with exported_config.json")


if __name__ == "__main__":
    torch.manual_seed(0)
    torch.set_grad_enabled(False)
    write_log_mel()
    write_tokens()
    write_adapter()
