html_theme = "furo"
html_static_path = ["_static"]
html_js_files = [("tsnb/tsnb-embed.js", {"type": "module", "data-upgrade": ""})]
