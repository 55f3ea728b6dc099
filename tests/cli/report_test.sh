#!/usr/bin/env bash
# meant report, on a work folder written by hand.
source "$(dirname "$0")/../support/cli.sh"

mkdir -p work/results/s/4
echo 's =1+1' >work/results/speakers
echo 'u1 a b c d' | tee work/results/s/reference >work/results/s/4/wfst.hyp
echo 'u1 a b x d' >work/results/s/4/mllr.hyp

expect_contains "$(meant report --work work | tr -s ' ')" "=1+1 4 4 25.0 0.0"
expect_equal "$(cat work/results.csv)" \
  "speaker,method,enrolment,words,errors,substitutions,deletions,insertions,wer
'=1+1,mllr,4,4,1,1,0,0,25.00
'=1+1,wfst,4,4,0,0,0,0,0.00"
expect_equal "$(stat -c %a work/report.html)" 600

echo damaged >profile
expect_failure 2 "either --work or --profile" meant report
expect_failure 2 "would overwrite the profile" meant report --profile profile --out ./profile
expect_failure 1 "profile:" meant report --profile profile
expect_failure 1 "absent/results/speakers" meant report --work absent

# A page from an outline.
printf '%s\n' 'front end,model,"errors, %"' '<b>x</b>,"say ""a""",12.5' 'plp,tri,25' >rates.csv
printf '%s\n' 'dB;off;on' '0;40;90' '10;;95' >noise.csv
echo '<svg xmlns="http://www.w3.org/2000/svg"><script/><g fill="#123"/></svg>' >map.svg
printf '%s\n' 'title Mine' 'table rates.csv Rates' 'bars rates.csv Bars' 'y-axis Correct' \
  'lines noise.csv Noise' 'picture map.svg Map' >outline
expect_equal "$(meant report --outline outline)" 'Rates
front end  model    errors, %
<b>x</b>   say "a"       12.5
plp        tri             25'
page=$(<outline.html)
[[ $page != *'<b>'* && $page != *'<script'* ]] || fail "text became markup"
expect_contains "$page" 'Noise: Correct against dB'
expect_contains "$page" '%23123'
expect_equal "$(grep -o '<rect[^>]*' <<<"$page" | awk -F '"' '{ w[NR] = $6 } END { print w[2] / w[1] }')" 2
echo 'plp,3' >>rates.csv
expect_failure 1 "rates.csv:4: has 2 cells" meant report --outline outline
echo 'tabel rates.csv Rates' >outline
expect_failure 1 'outline:1: "tabel"' meant report --outline outline
