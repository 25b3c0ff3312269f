package scaffold

import "needlint/code"

// Marker returns the comment that ties the symbol below it to a record.
func Marker(file *code.File, id string) string { return commentSign(file) + " @need-ids: " + id }
