package lexicon

import "strings"

// Nanoseconds returns the size of a unit of time, or 0 for any other word.
func Nanoseconds(word string) float64 {
	if len(word) > 2 {
		word = strings.TrimSuffix(word, "s")
	}
	switch word {
	case "ns", "nanosecond", "nano":
		return 1
	case "us", "µ", "usec", "microsecond", "micro":
		return 1e3
	case "ms", "msec", "millisecond", "milli":
		return 1e6
	case "s", "sec", "second":
		return 1e9
	case "minute":
		return 60e9
	case "hour":
		return 3600e9
	case "day":
		return 86400e9
	}
	return 0
}

// Bytes returns the size of a unit of many bytes, or 0 for any other word.
func Bytes(word string) float64 {
	switch word {
	case "kib", "kb", "kilobytes":
		return 1 << 10
	case "mib", "mb", "megabytes":
		return 1 << 20
	case "gib":
		return 1 << 30
	}
	return 0
}
