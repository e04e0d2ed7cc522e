#!/bin/sh
# Passes only if every proof is whole and every statement of proofs.pins is still proved.
# After you add or change a statement on purpose, pin it again, and read the difference:
#   pml certify && pml pins proofs.pmlc -o proofs.pins
set -e
cd "$(dirname "$0")"
pml certify -o proofs.pmlc
pml verify proofs.pmlc --pins proofs.pins
