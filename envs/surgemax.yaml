# conda env create --file envs/surgemax.yaml; conda activate surgemax; pip install --no-deps .
name: surgemax
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - babel==2.19.0
      - basemap-data==2.0.0
      - charset-normalizer==3.5.3
      - filelock==4.6.2
      - jinja2==3.1.6
      - markupsafe==3.0.4
      - matplotlib==3.11.2
      - netcdf4==1.7.6
      - numpy==2.4.6
      - openpyxl==3.1.5
      - pandas==3.1.2
      - pyarrow==26.0.1
      - pydantic==2.14.4
      - pygments==2.21.0
      - pyyaml==6.0.5
      - requests==2.34.2
      - scipy==1.17.1
      - snakemake==9.27.2
      - snakemake-executor-plugin-slurm==2.8.0
      - snakemake-interface-logger-plugins==2.1.0
      - statsmodels==0.15.0
      - tqdm==4.70.2
      - tzdata==2026.6
      - urllib3==2.8.1
      - utide==0.4.0
