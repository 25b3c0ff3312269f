project = "Kettle"
extensions = ["sphinx_needs"]
