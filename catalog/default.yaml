task:
  required_fields: [id, title, status, source_doc]
  optional_fields: [tags, rationale]
  required_links: [satisfies]
  lifecycle: [open, in_progress, implemented]

impl:
  required_fields: [id, title, status, source_doc, source_symbol]
  optional_fields: [tags, rationale]
  required_links: [implements]
  lifecycle: [open, in_progress, implemented]
