package codelinks

import (
	"net/url"
	"strconv"
	"strings"

	"needlint/need"
)

// Origin is where a checkout can be seen on the web. Each is "" when there is none.
type Origin struct{ Commit, Remote string }

// addresser returns a function that gives the address of a line, or "". Without
// a pattern it knows GitHub and GitLab, and gives any other remote as it is.
func (o Origin) addresser(pattern string) func(need.Pos) string {
	if pattern == "" && o.Commit != "" {
		pattern = hostPattern(o.Remote)
	}
	switch {
	case pattern == "":
		return func(need.Pos) string { return o.Remote }
	case o.Commit == "" && strings.Contains(pattern, "{commit}"):
		return func(need.Pos) string { return "" }
	}
	pattern = strings.ReplaceAll(pattern, "{commit}", o.Commit)
	return func(pos need.Pos) string {
		return strings.ReplaceAll(strings.ReplaceAll(pattern, "{line}", strconv.Itoa(pos.Line)), "{path}", escapePath(pos.Path))
	}
}

func hostPattern(remote string) string {
	host, repository := "", ""
	if parsed, err := url.Parse(remote); err == nil && parsed.Host != "" {
		host, repository = parsed.Hostname(), parsed.Path
	} else {
		host, repository, _ = strings.Cut(remote[strings.IndexByte(remote, '@')+1:], ":")
	}
	base := "https://" + host + "/" + strings.TrimSuffix(strings.Trim(repository, "/"), ".git")
	switch name, _, _ := strings.Cut(host, "."); name {
	case "github":
		return base + "/blob/{commit}/{path}#L{line}"
	case "gitlab":
		return base + "/-/blob/{commit}/{path}#L{line}"
	}
	return ""
}

// escapePath also escapes `,` and `;`, at which sphinx-needs splits a field's links.
func escapePath(file string) string {
	return strings.ReplaceAll(strings.ReplaceAll(url.QueryEscape(file), "+", "%20"), "%2F", "/")
}
