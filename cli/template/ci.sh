#!/bin/sh
# Passes only if every proof is whole and every statement of proofs.pins is still proved.
# After you add or change a statement on purpose, pin it again, and read the difference:
#   pml certify && pml pins proofs.pmlc -o proofs.pins
# With --both-kernels, the kernel that is proved sound in Coq must also accept every proof. That needs
# Coq, make and ocamlfind, and is built in .pml-coq the first time.
set -e
case "$*" in
    '' | --both-kernels) ;;
    *) echo "Usage: $0 [--both-kernels]" >&2; exit 2 ;;
esac
cd "$(dirname "$0")"
pml certify -o proofs.pmlc
pml verify proofs.pmlc --pins proofs.pins
if [ "$*" = --both-kernels ]; then
    pml export proofs.pmlc --quiet --to coq-model -o .pml-coq
    bash .pml-coq/theory/check proofs.pmlc
fi
