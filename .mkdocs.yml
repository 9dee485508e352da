site_name: pylmtest
site_description: Tests for long memory, stationarity and spurious long memory in time series
site_dir: build/site
use_directory_urls: false  # The built site then works from a folder, with no server.
theme:
  name: material
  font: false
  palette:
    primary: blue grey
    accent: deep orange
  features: [navigation.tabs, navigation.indexes, navigation.prune, navigation.footer, content.code.copy]
plugins: [search]
hooks: [validation/manual/site.py]
extra_css: [site.css]
markdown_extensions:
  - tables
  - toc: {permalink: true}
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.arithmatex: {generic: true}
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Getting started:
      - index.md
      - getting-started/install.md
      - getting-started/concepts.md
      - getting-started/example.md
  - User guide:
      - guide/input.md
      - guide/diagnose.md
      - guide/tests.md
      - guide/estimators.md
      - guide/regression.md
      - guide/breaks.md
      - guide/forecasting.md
      - guide/volatility.md
      - guide/cointegration.md
      - guide/many-series.md
      - guide/simulation.md
      - guide/reports.md
      - guide/command-line.md
      - guide/r.md
  - Lessons:
      - lessons/nile.md
      - lessons/breaks.md
      - lessons/trend.md
      - lessons/volatility.md
      - lessons/size-and-power.md
  - Methods:
      - methods/model-averaging.md
      - methods/preprocessing.md
      - methods/breaks-trends-forecasts.md
      - methods/tests.md
      - methods/estimators.md
      - methods/p-values.md
      - methods/departures.md
  - Validation:
      - validation/index.md
      - validation/against-r.md
      - validation/papers.md
      - validation/calibration.md
      - validation/verdict-rates.md
      - validation/public-series.md
      - validation/forecast-errors.md
      - validation/speed.md
  - Reference:
      - reference/api/index.md
      - reference/r-equivalents.md
      - reference/sources.md
      - reference/changelog.md
      - reference/contributing.md
