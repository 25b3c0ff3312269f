package snapshot

import (
	"net/url"
	"strings"
)

// Head returns the id of the commit that is checked out, or "" when there is none.
func (r *Repository) Head() string {
	if r.history == nil {
		return ""
	}
	id, _ := r.history.resolve("HEAD")
	return id
}

// RemoteURL returns the address of the remote `origin`, else of the first remote,
// else "". It holds no password or token, since it ends up in reports.
func (r *Repository) RemoteURL() string {
	if r.GitDir == "" {
		return ""
	}
	address := ""
	for _, remote := range r.settings().Section("remote").Subsections {
		if urls := remote.OptionAll("url"); len(urls) > 0 && (address == "" || remote.Name == "origin") {
			address = urls[0]
		}
	}
	if address == "" && r.git != nil {
		// The setting may be in an included file.
		address, _ = r.git.line("config", "--get", "remote.origin.url")
	}
	if !strings.Contains(address, "://") {
		return address
	}
	parsed, err := url.Parse(address)
	switch {
	case err != nil:
		return ""
	case parsed.User == nil:
		return address
	case parsed.Scheme == "ssh":
		parsed.User = url.User(parsed.User.Username())
	default:
		parsed.User = nil
	}
	return parsed.String()
}
