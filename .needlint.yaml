# needlint checks two of its own packages against the records in requirements/.
docs: [requirements]
code:
  include: ["catalog/*.go", "granularity/*.go"]
