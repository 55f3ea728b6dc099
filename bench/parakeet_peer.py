"""Parakeet TDT in transformers, or exported to ONNX Runtime, with a greedy search on one thread.

usage: parakeet_peer.py MODEL EXPORTS export
       parakeet_peer.py MODEL EXPORTS transformers|floats|8-bit < wav.scp

Its last message is the CPU seconds that it took once the model was loaded.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path

import librosa
import numpy as np
import onnxruntime
import torch
import transformers
from onnxruntime.quantization import QuantType, quantize_dynamic

REPOSITORY = "nvidia/parakeet-tdt-0.6b-v3"
Search = Callable[[np.ndarray], list[int]]
MOST_TOKENS_ON_A_FRAME = 10


class Encoder(torch.nn.Module):  # type: ignore[misc]
    def __init__(self, model: transformers.ParakeetForTDT) -> None:
        super().__init__()
        self.model = model

    def forward(self, features: torch.Tensor) -> torch.Tensor:
        return self.model.get_audio_features(features).pooler_output[0]


class Predictor(torch.nn.Module):  # type: ignore[misc]
    def __init__(self, model: transformers.ParakeetForTDT) -> None:
        super().__init__()
        self.decoder = model.decoder

    def forward(self, token: torch.Tensor, state: torch.Tensor) -> tuple[torch.Tensor, ...]:
        output, after = self.decoder.lstm(self.decoder.embedding(token), (state[0], state[1]))
        return self.decoder.decoder_projector(output)[0], torch.stack(after)


def start_state(config: transformers.ParakeetTDTConfig) -> np.ndarray:
    return np.zeros((2, config.num_decoder_layers, 1, config.decoder_hidden_size), np.float32)


def export(folder: str, exports: Path) -> None:
    model = transformers.ParakeetForTDT.from_pretrained(folder, attn_implementation="eager").eval()
    config = model.config
    hidden = torch.zeros(1, config.decoder_hidden_size)
    parts = {
        "encoder": (Encoder(model), {"features": torch.zeros(1, 200, 128)}),
        "joint": (model.joint, {"prediction": hidden, "frame": hidden + 1}),
        "step": (
            Predictor(model),
            {"token": torch.tensor([[0]]), "state": torch.tensor(start_state(config))},
        ),
    }
    exports.mkdir(parents=True, exist_ok=True)
    for name, (module, inputs) in parts.items():
        floats = str(exports / f"{name}-floats.onnx")
        torch.onnx.export(
            module.eval(),
            tuple(inputs.values()),
            floats,
            input_names=list(inputs),
            dynamic_axes={"features": {1: "frames"}} if name == "encoder" else None,
            dynamo=False,
        )
        # Its convolutions are slower in 8 bits than in floats.
        quantize_dynamic(
            floats,
            exports / f"{name}-8-bit.onnx",
            op_types_to_quantize=["MatMul", "LSTM"],
            per_channel=True,
            weight_type=QuantType.QInt8,
        )


def in_transformers(folder: str) -> Search:
    torch.set_num_threads(1)
    model = transformers.ParakeetForTDT.from_pretrained(folder).eval()
    # meant has no use for this file, and so does not fetch it.
    model.generation_config = transformers.GenerationConfig.from_pretrained(REPOSITORY)

    def search(features: np.ndarray) -> list[int]:
        mask = torch.ones(features.shape[:2], dtype=torch.long)
        tokens = model.generate(input_features=torch.tensor(features), attention_mask=mask)
        return [n for n in tokens.sequences[0].tolist() if n != model.config.blank_token_id]

    return search


def in_onnx_runtime(folder: str, exports: Path, precision: str) -> Search:
    config = transformers.ParakeetTDTConfig.from_pretrained(folder)
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    encoder, joint, step = (
        onnxruntime.InferenceSession(exports / f"{name}-{precision}.onnx", options)
        for name in ["encoder", "joint", "step"]
    )
    blank = config.blank_token_id

    def search(features: np.ndarray) -> list[int]:
        (frames,) = encoder.run(None, {"features": features})
        prediction, state = step.run(None, {"token": [[blank]], "state": start_state(config)})
        tokens: list[int] = []
        now = on_frame = 0
        while now < len(frames):
            ((scores,),) = joint.run(None, {"prediction": prediction, "frame": frames[now, None]})
            token, duration = (int(part.argmax()) for part in np.split(scores, [blank + 1]))
            if token != blank:
                tokens.append(token)
                prediction, state = step.run(None, {"token": [[token]], "state": state})
                on_frame += 1
            if duration > 0 or token == blank or on_frame == MOST_TOKENS_ON_A_FRAME:
                now, on_frame = now + max(duration, 1), 0
        return tokens

    return search


def main(folder: str, exports: str, runtime: str) -> None:
    if runtime == "export":
        export(folder, Path(exports))
        return
    processor = transformers.AutoProcessor.from_pretrained(folder)
    search = (
        in_transformers(folder)
        if runtime == "transformers"
        else in_onnx_runtime(folder, Path(exports), runtime)
    )
    paths = dict(line.rstrip("\n").split(maxsplit=1) for line in sys.stdin)
    recordings = {name: librosa.load(path, sr=16000)[0] for name, path in paths.items()}
    torch.set_num_threads(1)
    start = time.process_time()
    for name, audio in recordings.items():
        features = processor.feature_extractor(audio, sampling_rate=16000).input_features
        # The last frame is padding.
        tokens = search(np.asarray(features)[:, :-1])
        print(name, processor.tokenizer.decode(tokens, skip_special_tokens=True))
    print(f"{time.process_time() - start:.2f}", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
