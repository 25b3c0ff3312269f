package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"html"
	"io"
	"strings"

	"needlint/internal/support/visible"
)

//go:embed page/index.html page/style.css page/*.js
var pageFiles embed.FS

// pageModules lists the page's script, each module after those that it imports.
var pageModules = []string{"model", "dom", "list", "listing", "findings", "records", "matrix", "coverage", "main"}

func writeHTML(w io.Writer, r *Result) error {
	// json.Marshal escapes "<", so no text can close the element that holds it.
	data, err := json.Marshal(newPageData(r))
	if err != nil {
		return err
	}
	var script strings.Builder
	for _, module := range pageModules {
		// One file cannot import, so the modules share one scope instead.
		for line := range strings.Lines(pageFile(module + ".js")) {
			if !strings.HasPrefix(line, "import ") {
				script.WriteString(line)
			}
		}
	}
	style := pageFile("style.css")
	warning := ""
	if r.Summary.Needs == 0 {
		warning = "Warning: " + noRecords(r) + ". Help: " + noRecordsHelp + "."
	}
	text := func(s string) string { return html.EscapeString(visible.Line(s)) }
	_, err = strings.NewReplacer(
		"{{policy}}", "default-src 'none'; base-uri 'none'; form-action 'none'; script-src "+policyHash(script.String())+"; style-src "+policyHash(style),
		"{{style}}", style,
		"{{script}}", script.String(),
		"{{data}}", string(visible.JSON(data)),
		"{{summary}}", text(checked(r)+": "+outcome(r)),
		"{{warning}}", text(warning),
		"{{version}}", text(r.Version),
	).WriteString(w, pageFile("index.html"))
	return err
}

// pageFile undoes a checkout's CRLF: browsers hash an inline script with LF.
func pageFile(name string) string {
	data, err := pageFiles.ReadFile("page/" + name)
	if err != nil {
		panic(err) // The names are constants, and the files are compiled in.
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// policyHash names an inline script or style in a Content-Security-Policy.
func policyHash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
