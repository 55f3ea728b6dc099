"""Makes stored/: a small random Parakeet TDT, an adapter for it, and what transformers and peft
compute with them. With the folder of the real model, it prints that one's numbers instead.

usage: make_references.py [MODEL]      (needs torch, transformers, peft and librosa)
"""

import json
import string
import sys
from pathlib import Path

import numpy as np
import peft
import torch
import transformers

STORED = Path(__file__).parent / "stored"
TEXT = "The hello, then."


def sweep(count: int) -> np.ndarray:
    """Sweep in tests/support/sweep.h, but with full scale at 1."""
    i = np.arange(count, dtype=np.int64)
    tone = 8000 * np.cos(0.05 * i + 2e-5 * i * i)
    noise = (i * i * 7919 + i * 104729) % 2003 - 1001
    return np.asarray((tone + noise / 4) / 32768, dtype=np.float32)


def write_tokeniser(folder: Path) -> int:
    pieces = ["<unk>", "<|nospeech|>", "<pad>", "▁", *string.ascii_letters, *".,'я"]
    merges = [["h", "e"], ["▁", "t"], ["l", "l"], ["▁t", "he"]]
    pieces += ["".join(pair) for pair in merges]
    model = {"type": "BPE", "vocab": {piece: n for n, piece in enumerate(pieces)}, "merges": merges}
    splitter = {"type": "Metaspace", "replacement": "▁", "prepend_scheme": "always"}
    whole = {"version": "1.0", "added_tokens": [], "pre_tokenizer": splitter, "model": model}
    (folder / "tokenizer.json").write_text(json.dumps(whole, ensure_ascii=False) + "\n")
    return len(pieces)


def make_model(folder: Path) -> transformers.ParakeetForTDT:
    folder.mkdir(parents=True, exist_ok=True)
    blank = write_tokeniser(folder)
    encoder = {
        "hidden_size": 16,
        "num_attention_heads": 2,
        "num_hidden_layers": 2,
        "intermediate_size": 24,
        "conv_kernel_size": 5,
        "num_mel_bins": 16,
        "subsampling_conv_channels": 4,
        "attention_bias": True,
        "convolution_bias": True,
        "scale_input": True,
    }
    config = transformers.ParakeetTDTConfig(
        encoder_config=encoder, vocab_size=blank + 1, blank_token_id=blank, decoder_hidden_size=12
    )
    model = transformers.ParakeetForTDT(config)
    with torch.no_grad():
        for name, values in model.state_dict().items():
            if values.dim() > 0:
                values.normal_(0, values[0].numel() ** -0.5 if values.dim() > 1 else 0.2)
            if name.endswith("running_var") or ("norm" in name and name.endswith("weight")):
                values.abs_().add_(0.8)
    model.save_pretrained(folder)
    (folder / "generation_config.json").unlink(missing_ok=True)
    return model


def numbers(values: torch.Tensor, most: int = 200) -> dict[str, object]:
    flat = values.detach().flatten()
    stride = 1 + len(flat) // most
    return {"stride": stride, "values": [float(f"{x:.6g}") for x in flat[::stride]]}


def compute(
    model: torch.nn.Module, folder: Path, samples: int
) -> tuple[torch.Tensor, dict[str, object]]:
    config = model.config
    tokeniser = transformers.PreTrainedTokenizerFast(tokenizer_file=str(folder / "tokenizer.json"))
    tokens = tokeniser.encode(TEXT, add_special_tokens=False)
    front_end = transformers.ParakeetFeatureExtractor(config.encoder_config.num_mel_bins)
    # It adds a frame that it then masks.
    features = front_end(sweep(samples), sampling_rate=16000).input_features[0][: samples // 160]
    features = features[None]
    out = model.eval()(
        input_features=features,
        attention_mask=torch.ones(features.shape[:2], dtype=torch.long),
        decoder_input_ids=torch.tensor([[config.blank_token_id, *tokens]]),
        labels=torch.tensor([tokens]),
        reduction="sum",
    )
    return out.loss, {
        "samples": samples,
        "text": TEXT,
        "tokens": tokens,
        "features": numbers(features),
        "encoded": numbers(out.pooler_output),
        "joint": numbers(out.logits[0, :, 0, : config.vocab_size].log_softmax(-1)),
        "loss": out.loss.item(),
    }


def main() -> None:
    torch.manual_seed(1)
    if len(sys.argv) > 1:
        folder = Path(sys.argv[1])
        print(
            json.dumps(
                compute(transformers.ParakeetForTDT.from_pretrained(folder), folder, 20000)[1]
            )
        )
        return
    model = make_model(STORED / "model")
    plain = compute(model, STORED / "model", 28100)[1]
    targets = ["q_proj", "k_proj", "v_proj", "o_proj", "linear1", "linear2"]
    lora = peft.LoraConfig(r=2, lora_alpha=3, target_modules=targets, init_lora_weights=False)
    adapted = peft.get_peft_model(model, lora)
    adapted.peft_config["default"].base_model_name_or_path = None
    adapted.save_pretrained(STORED / "peft")
    (STORED / "peft" / "README.md").unlink(missing_ok=True)
    loss, tuned = compute(model, STORED / "model", 28100)
    loss.backward()
    tuned["gradients"] = {
        name.removesuffix(".lora_A.default.weight"): numbers(values.grad, 10)
        for name, values in model.named_parameters()
        if "lora_A" in name
    }
    (STORED / "references.json").write_text(json.dumps({"plain": plain, "tuned": tuned}) + "\n")


if __name__ == "__main__":
    main()
