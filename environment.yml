# conda env create -f environment.yml && conda activate rash-explorer
# The pip list is that of pyproject.toml, and a test keeps the two in step.
name: rash-explorer
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - anywidget>=0.9.13
      - charset-normalizer>=3.3.2
      - cloudpickle>=2.2
      - defusedxml>=0.7
      - ipykernel>=6.17.1,!=7.0.*
      - ipywidgets>=7.7.1
      - jupyterlab>=3.6.8
      - matplotlib>=3.9
      - networkx>=3.1
      - numba>=0.59
      - numba<0.63; sys_platform == 'darwin' and platform_machine == 'x86_64'
      - numpy>=1.26
      - openpyxl>=3.1
      - pandas>=2.1
      - pillow>=10
      - platformdirs>=2.5
      - pooch>=1.7
      - rustworkx>=0.13; sys_platform != 'win32' or platform_machine != 'ARM64'
      - scipy>=1.12
      - tqdm>=4.64
      - voila>=0.5.8
      - -e .
