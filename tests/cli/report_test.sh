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
