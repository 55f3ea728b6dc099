"""Writes what transformers and PyTorch give, for the tests of the network and its gradients.

usage: make_network_references.py
It needs torch, transformers, peft, flite and openai/whisper-tiny.
"""

import subprocess
import tempfile
import wave

import numpy as np
import peft
import torch
import transformers
from make_file_references import MODEL, PREFIX, STORED, log_mel, rounded, whisper, write

SAMPLES = 16037
TEXT = " Call Anushka, please."
SPOKEN = "Please bring me a glass of water, and open the window."
END = 50257
# The gradients are for a window of this many frames, which keeps their test quick.
SHORT_WINDOW = 80


def tokens_of(text: str) -> list[int]:
    return list(
        transformers.AutoTokenizer.from_pretrained(MODEL).encode(text, add_special_tokens=False)
    )


def sampled(values: torch.Tensor, count: int) -> dict[str, object]:
    """Some values, at an odd stride so that they come from many columns."""
    stride = values.numel() // count | 1
    return {"stride": stride, "values": [float(f"{v:.6g}") for v in values.flatten()[::stride]]}


def forward() -> dict[str, object]:
    tokens = tokens_of(TEXT)
    output = whisper()(
        input_features=log_mel(SAMPLES, 80)[None], decoder_input_ids=torch.tensor([PREFIX + tokens])
    )
    scores = output.logits[0].log_softmax(-1)
    return {
        "samples": SAMPLES,
        "text": TEXT.strip(),
        "encoded": sampled(output.encoder_last_hidden_state, 60),
        "logits": sampled(output.logits, 60),
        "log_probabilities": rounded(
            scores[len(PREFIX) - 1 :][range(len(tokens) + 1), [*tokens, END]]
        ),
    }


def greedy() -> dict[str, object]:
    with tempfile.NamedTemporaryFile(suffix=".wav") as file:
        subprocess.run(["flite", "-voice", "slt", "-t", SPOKEN, "-o", file.name], check=True)
        with wave.open(file.name) as sound:
            samples = np.frombuffer(sound.readframes(sound.getnframes()), np.int16) / 32768
    mel = transformers.WhisperFeatureExtractor()(samples, sampling_rate=16000, return_tensors="pt")
    tokens = whisper().generate(mel.input_features, language="en", num_beams=1)[0].tolist()
    return {"spoken": SPOKEN, "tokens": [token for token in tokens if token < END]}


def gradients() -> dict[str, object]:
    base = whisper()
    encoder = base.get_encoder()
    encoder.embed_positions = torch.nn.Embedding.from_pretrained(
        encoder.embed_positions.weight[:SHORT_WINDOW]
    )
    encoder.config.max_source_positions = SHORT_WINDOW
    model = peft.PeftModel.from_pretrained(base, str(STORED / "peft"), is_trainable=True).eval()
    tokens = tokens_of(TEXT)
    logits = model(
        input_features=log_mel(SAMPLES, 80)[None, :, : 2 * SHORT_WINDOW],
        decoder_input_ids=torch.tensor([PREFIX + tokens]),
    ).logits[0, len(PREFIX) - 1 :]
    loss = torch.nn.functional.cross_entropy(logits, torch.tensor([*tokens, END]))
    learnt = {name: value for name, value in model.named_parameters() if value.requires_grad}
    layers: dict[str, dict[str, object]] = {}
    for name, slope in zip(learnt, torch.autograd.grad(loss, list(learnt.values())), strict=True):
        layer, half = name.removeprefix("base_model.model.model.").split(".lora_")
        key, values = ("down", slope) if half.startswith("A") else ("up", slope.T)
        layers.setdefault(layer, {})[key] = sampled(values, 12)
    return {"window": SHORT_WINDOW, "loss": round(loss.item(), 5), "layers": layers}


if __name__ == "__main__":
    with torch.no_grad():
        without_gradients = [forward(), greedy()]
    write("network.json", [*without_gradients, gradients()])
