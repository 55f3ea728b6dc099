# shellcheck shell=bash disable=SC2034
# Installs the peers of the pretrained models, and converts a Whisper for them, once. Source it after
# common.sh.
#   $models           $MODELS, or else parakeet,whisper-small; one of them must be a Whisper
#   $whisper          that one
#   $peers            the folder that keeps what was converted
#   $python           $PEER_PYTHON, or one of its own, with PyTorch
#   $faster_whisper   the command that transcribes the wav.scp on its input
models=${MODELS:-parakeet,whisper-small}
whisper=$(tr , '\n' <<<"$models" | grep -m 1 ^whisper)
peers=${XDG_CACHE_HOME:-$HOME/.cache}/meant/peers
python=${PEER_PYTHON:-$peers/python/bin/python}
if [[ ! -x $python ]]; then
  python3 -m venv "$peers/python"
  "$python" -m pip install --quiet faster-whisper transformers torch librosa onnx onnxruntime >&2
fi
quietly "$MEANT" fetch "$models" >/dev/null
[[ -f $peers/$whisper/model.bin ]] ||
  quietly "${python%/*}/ct2-transformers-converter" --model "openai/$whisper" --force \
    --output_dir "$peers/$whisper" --copy_files tokenizer.json preprocessor_config.json --quantization int8 >&2
faster_whisper=("$python" "$root/bench/faster_whisper_peer.py" "$peers/$whisper")
