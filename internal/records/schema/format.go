package schema

import (
	"net/mail"
	"net/netip"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"time"

	"needlint/internal/expr/pyregex"
)

// spellings holds the formats that a pattern describes.
var spellings = sync.OnceValue(func() map[string]*regexp.Regexp {
	const (
		clock   = `T(\d+H(\d+M(\d+S)?)?|\d+M(\d+S)?|\d+S)`
		label   = `[a-zA-Z0-9]([a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?`
		pointer = `(/([^~]|~[01])*)?`
	)
	all := map[string]*regexp.Regexp{}
	for format, source := range map[string]string{
		"duration":              `P(\d+W|` + clock + `|(\d+Y(\d+M(\d+D)?)?|\d+M(\d+D)?|\d+D)(` + clock + `)?)`,
		"time":                  `([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d+)?([zZ]|[+-]([01]\d|2[0-3]):[0-5]\d)`,
		"uuid":                  `[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}`,
		"hostname":              label + `(\.` + label + `)*\.?`,
		"json-pointer":          pointer,
		"relative-json-pointer": `(0|[1-9]\d*)(#|` + pointer + `)`,
	} {
		all[format] = regexp.MustCompile(`^(?:` + source + `)$`)
	}
	return all
})

// hasFormat is true for a format that it does not know, as JSON Schema asks.
func hasFormat(text, format string) bool {
	switch format {
	case "":
		return true
	case "date":
		_, err := time.Parse(time.DateOnly, text)
		return err == nil
	case "date-time":
		date, clock, _ := strings.Cut(strings.ToUpper(text), "T")
		return hasFormat(date, "date") && hasFormat(clock, "time")
	case "email":
		address, err := mail.ParseAddress(text)
		if err != nil || address.Name != "" || strings.HasSuffix(text, ">") || strings.TrimSpace(text) != text {
			return false
		}
		host := text[strings.LastIndexByte(text, '@')+1:]
		return strings.HasPrefix(host, "[") || hasFormat(host, "hostname")
	case "ipv4", "ipv6":
		address, err := netip.ParseAddr(text)
		return err == nil && address.Zone() == "" && address.Is4() == (format == "ipv4")
	case "uri", "iri":
		address, err := url.Parse(text)
		return err == nil && address.IsAbs()
	case "uri-reference", "iri-reference":
		_, err := url.Parse(text)
		return err == nil && !strings.Contains(text, `\`)
	case "regex":
		_, err := pyregex.Compile(text)
		return err == nil
	}
	spelling := spellings()[format]
	return spelling == nil || spelling.MatchString(text)
}
