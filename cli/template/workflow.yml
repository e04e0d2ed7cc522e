name: proofs
on: [push, pull_request]
permissions:
  contents: read
jobs:
  proofs:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # The pml that made this project. To upgrade, change the last line of this step.
      - name: Install pml
        env:
          PML_REPOSITORY: ${{ vars.PML_REPOSITORY }}
        run: >-
          cargo install --locked --git "${PML_REPOSITORY:?set this variable to the git URL of pml}" pml
          {{this pml}}
      # Set the variable PML_BOTH_KERNELS to also run the kernel that is proved sound in Coq.
      - name: Install Coq
        if: vars.PML_BOTH_KERNELS
        run: sudo apt-get update && sudo apt-get install -y --no-install-recommends coq ocaml-findlib make
      - run: ./ci.sh ${{ vars.PML_BOTH_KERNELS && '--both-kernels' || '' }}
