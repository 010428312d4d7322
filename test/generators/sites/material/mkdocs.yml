site_name: Docs
site_url: https://example.com/project/
theme:
  name: material
  font: false
  features: [navigation.instant, content.code.copy]
  palette:
    - { media: "(prefers-color-scheme: light)", scheme: default }
    - { media: "(prefers-color-scheme: dark)", scheme: slate }
markdown_extensions:
  - pymdownx.highlight: { pygments_lang_class: true }
  - pymdownx.superfences
extra_javascript:
  - { path: tsnb/tsnb-embed.js#upgrade, type: module }
