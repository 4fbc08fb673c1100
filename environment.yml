# Pynini from conda-forge, for systems that have no wheel of it: conda env create -f environment.yml
name: fstlearn
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python >=3.11
  - pynini 2.1.7
  - numpy >=2
  - scipy >=1.13
  - psutil
  - regex
  - typer >=0.18
  - pip
  - pip:
      - .[wordfreq]
