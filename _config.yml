title: "hdmap: the paper you can run"
author: The hdmap contributors
copyright: "2026"

execute:
  execute_notebooks: force
  timeout: 300

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

bibtex_bibfiles: [book/references.bib]

sphinx:
  extra_extensions: [sphinx.ext.autodoc, sphinx.ext.napoleon, sphinx_proof]
  config:
    # The repository's root is the source, so without this Sphinx would read .venv.
    include_patterns: ["book/**"]
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_merge_streams: true
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides: [[html, application/vnd.jupyter.widget-view+json, null]]
    myst_heading_anchors: 3
    autodoc_member_order: bysource
