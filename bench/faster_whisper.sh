# shellcheck shell=bash disable=SC2034
# Installs faster-whisper and converts whisper-small for it, once. Source it after common.sh.
#   $python           $WHISPER_PYTHON, or one of its own, with PyTorch
#   $faster_whisper   the command that transcribes the wav.scp on its input
peers=${XDG_CACHE_HOME:-$HOME/.cache}/meant/peers
python=${WHISPER_PYTHON:-$peers/python/bin/python}
if [[ ! -x $python ]]; then
  python3 -m venv "$peers/python"
  "$python" -m pip install --quiet faster-whisper transformers torch soundfile soxr >&2
fi
whisper=$(quietly "$MEANT" fetch whisper-small)
[[ -f $peers/whisper-small/model.bin ]] ||
  quietly "${python%/*}/ct2-transformers-converter" --model openai/whisper-small --force \
    --output_dir "$peers/whisper-small" --copy_files tokenizer.json --quantization int8 >&2
faster_whisper=("$python" "$root/bench/faster_whisper_peer.py" "$peers/whisper-small")
