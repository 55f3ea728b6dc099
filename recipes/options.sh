# shellcheck shell=bash disable=SC2034,SC2154  # stages.sh joins these files
# The recipes' options. A run.sh may change a default, or offer more, before parse_options.

corpus='' work='' first_stage=0 stop_stage=99 jobs='' cmd=local
language=en model='' lexicon='' lm='' intelligibility='' speakers=''
pretrained=${MEANT_PRETRAINED:-none} pretrained_sizes=largest
unset MEANT_PRETRAINED # A job's result follows from its arguments alone.
sizes='4 10 16 22 28 34' lambdas='0 0.25 0.5 0.75 1'
enroll_options=() train_options=() slurm_options=()
needs_corpus=true
package_sets=() # for tools/install.sh, beside "build"

declare -A option_patterns=()
option_help=''

# usage: offer NAME VALUE PATTERN HELP
# Makes --NAME set the variable of that name, with _ for -, to a value that matches the pattern.
offer() {
  option_patterns[$1]=$3
  option_help+=$(printf '  %-26s%s' "--$1 $2" "$4")$'\n'
}

readonly count_pattern='[1-9][0-9]{0,5}' fraction_pattern='(0|1|0\.[0-9]+)'
offer corpus DIR '.+' 'the corpus'
offer work DIR '.+' "where everything is written (default: $work_root/${egs##*/})"
offer stage N "0|$count_pattern" 'start at this stage'
offer stop-stage N "0|$count_pattern" 'stop after this stage'
offer jobs N "$count_pattern" 'cores to use (default: all); with Slurm, for each task (default: 1)'
offer cmd 'local|slurm' 'local|slurm' 'where the work runs (default: local)'
offer slurm-options FLAGS '.*' 'passed to sbatch, as in "--partition=long --mem=2G"'
offer language CODE '[a-z]{2,3}(-[A-Za-z0-9]+)?' "the speakers' language, such as ro (default: en)"
offer model MODEL '.+' 'use this acoustic model, and train none'
offer pretrained 'NAME|DIR' '.+' 'also teach this Whisper model, and compare its methods'
offer pretrained-sizes WHICH 'largest|all' 'the enrolment sizes for that: largest, or all'
offer lexicon FILE '.+' "pronunciations, in place of the recipe's"
offer lm ARPA '.+' "a language model, in place of the recipe's"
offer speakers NAME,... '.+' 'enrol and test only these speakers'
offer max-speakers N "$count_pattern" 'enrol and test only the first N speakers'
offer sizes N,... "$count_pattern([, ]$count_pattern)*" "enrolment sizes (default: ${sizes// /,})"
offer lambdas X,... "none|$fraction_pattern([, ]$fraction_pattern)*" \
  "the sweep of lambda, or none (default: ${lambdas// /,})"
offer intelligibility FILE '.+' 'clinical scores, as "speaker score" lines'
offer enroll-options FLAGS '.*' 'passed to meant enroll, as in "--without lattice"'
offer train-options FLAGS '.*' 'passed to meant train, as in "--gaussians 2000"'

# For a recipe that enrols no profiles: withdraws all but the options that every recipe has.
offer_only_basics() {
  local name
  option_help=$(grep -E '^  --(corpus|work|stage|stop-stage|jobs) ' <<<"$option_help")$'\n'
  for name in "${!option_patterns[@]}"; do
    [[ $option_help == *"  --$name "* ]] || unset "option_patterns[$name]"
  done
}

is_english() { [[ ${language%%-*} == en ]]; }

# The default ones are English, so another language has them only from --model.
has_hmms() { is_english || [[ -n $model ]]; }

show_help() {
  local corpus_usage='--corpus DIR'
  $needs_corpus || corpus_usage="[$corpus_usage]"
  echo "usage: egs/${egs##*/}/run.sh $corpus_usage [--work DIR] [OPTION VALUE...]"
  echo
  sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
  printf '\n%s\nstages:\n' "$option_help"
  sed -n 's/^stage \([0-9]*\) "\([^"]*\)".*/  \1  \2/p' "$0"
}

refuse() {
  echo "${0##*/}: $* (--help lists the options)" >&2
  exit 2
}

set_option() {
  local words
  [[ $2 =~ ^(${option_patterns[$1]})$ ]] || refuse "--$1 cannot be \"$2\""
  read -r -a words <<<"$2"
  case $1 in
    stage) first_stage=$2 ;;
    enroll-options) enroll_options+=("${words[@]}") ;;
    train-options) train_options+=("${words[@]}") ;;
    slurm-options) slurm_options+=("${words[@]}") ;;
    *) printf -v "${1//-/_}" %s "$2" ;;
  esac
}

parse_options() {
  local name
  while (($# > 0)); do
    [[ $1 != --help && $1 != -h ]] || { show_help && exit; }
    [[ $1 != --*=* ]] || set -- "${1%%=*}" "${1#*=}" "${@:2}"
    [[ $1 == --?* && -n ${option_patterns[${1#--}]-} ]] || refuse "there is no option $1"
    (($# > 1)) || refuse "$1 needs a value"
    set_option "${1#--}" "$2"
    shift 2
  done
  ((first_stage <= stop_stage)) || refuse "--stage is after --stop-stage"
  [[ -n $corpus || $needs_corpus == false ]] || refuse "--corpus is required"
  [[ -z $corpus || -d $corpus ]] || refuse "--corpus: $corpus is not a folder"
  for name in model lexicon lm intelligibility; do
    [[ -z ${!name} || -f ${!name} ]] || refuse "--$name: ${!name} is not a file"
  done
  has_hmms || [[ $pretrained != none ]] || pretrained=auto
  has_hmms || lambdas=none
  [[ ! -d $pretrained ]] || pretrained=$(realpath -- "$pretrained")
  : "${work:=$work_root/${egs##*/}}"
  for name in corpus work model lexicon lm intelligibility; do
    [[ ${!name} != *[$'\t\n']* ]] || refuse "--$name: a path cannot hold a tab or a line break"
    [[ -z ${!name} ]] || printf -v "$name" %s "$(realpath -m -- "${!name}")"
  done
  # Stages replace data/ and results/, which in any other folder could be the user's own.
  if [[ ! -e $work/.lock ]] && [[ -e $work/data || -e $work/results ]]; then
    refuse "--work: $work holds a data or results folder that no recipe made"
  fi
  [[ -z $corpus || $work/ != "$corpus"/* ]] || refuse "--work must be outside the corpus"
  sizes=$(tr ', ' '\n' <<<"$sizes" | sort -nu | xargs)
  lambdas=${lambdas//,/ }
  lambdas=${lambdas#none}
  [[ $cmd == slurm || ${#slurm_options[@]} == 0 ]] || refuse "--slurm-options needs --cmd slurm"
  if [[ $cmd == slurm ]]; then : "${jobs:=1}"; else : "${jobs:=$(nproc)}"; fi
  threads=$jobs
}
