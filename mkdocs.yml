site_name: epimagic
site_description: Jupyter magics and widgets for contingency tables
strict: true
use_directory_urls: false
hooks: [scripts/site_pages.py]
extra_css: [site.css]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            force_inspection: true # The analyses' functions are made on import.
            extensions: ["scripts/site_api.py:SeeAlsoLinks"]
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            members_order: source
            separate_signature: true
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false
theme:
  name: material
  font: false
  features: [content.code.copy, search.highlight]
  palette:
    - { media: "(prefers-color-scheme: light)", scheme: default }
    - { media: "(prefers-color-scheme: dark)", scheme: slate }
markdown_extensions: [md_in_html, pymdownx.highlight, pymdownx.superfences, tables, { toc: { permalink: true } }]
validation: { omitted_files: warn, unrecognized_links: warn, anchors: warn }
# The hook adds the home page, the lessons and the API reference.
nav:
  - index.md
  - Using it: [magics.md, input.md, pasting.md, report.md, editor.md, practice.md, homework.md, pictures.md, papers.md, python.md]
  - Data files: [rows.md, datasets.md, joining.md, declaring.md, expressions.md, columns.md, checks.md]
  - Analyses:
      - analyses/describe.md
      - analyses/epicurve.md
      - analyses/twobytwo.md
      - analyses/proportion.md
      - analyses/compare.md
      - analyses/paired.md
      - analyses/stratified.md
      - analyses/dag.md
      - analyses/regress.md
      - analyses/linear.md
      - analyses/cox.md
      - analyses/bias.md
      - analyses/crosstab.md
      - analyses/goodness_of_fit.md
      - analyses/rates.md
      - analyses/standardize.md
      - analyses/survival.md
      - analyses/diagnostic.md
      - analyses/agreement.md
      - analyses/power.md
  - Reference: [methods.md, peers.md, speed.md, architecture.md]
