name: proofs
on: [push, pull_request]
jobs:
  proofs:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Install pml
        env:
          PML_REPOSITORY: ${{ vars.PML_REPOSITORY }}
        run: cargo install --locked --git "${PML_REPOSITORY:?set this variable to the git URL of pml}" pml
      - run: ./ci.sh
