# conda env create -f environment.yml && conda activate rash-explorer
# The pip list is that of pyproject.toml, and a test keeps the two in step.
name: rash-explorer
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - anywidget>=0.9.21
      - charset-normalizer>=3.4
      - cloudpickle>=3.0
      - defusedxml>=0.7.1
      - ipykernel>=6.17.1,!=7.0.*
      - ipywidgets>=7.7.1
      - jupyterlab>=4.2
      - matplotlib>=3.10
      - networkx>=3.4
      - numba>=0.61
      - numba<0.63; sys_platform == 'darwin' and platform_machine == 'x86_64'
      - numpy>=2.1
      - openpyxl>=3.1.5
      - pandas>=2.2.3
      - pillow>=11
      - pooch>=1.8.2
      - rustworkx>=0.16; sys_platform != 'win32' or platform_machine != 'ARM64'
      - scipy>=1.15
      - tqdm>=4.67
      - voila>=0.5.13
      - -e .
