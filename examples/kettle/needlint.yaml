# A project in a repository of its own needs no settings. This one shares
# needlint's repository, so it says which documents and sources are its own.
docs: [examples/kettle/docs]
code:
  include: ["examples/kettle/**"]
