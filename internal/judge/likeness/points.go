package likeness

import (
	_ "embed"
	"math"
	"strconv"
	"strings"
	"sync"
)

// Sign is one piece of evidence. Its Value is 1, or a measure of about that size.
type Sign struct {
	Name  string
	Value float64
}

// Signs is the evidence for and against an objection.
type Signs []Sign

// Note adds a sign that holds.
func (s *Signs) Note(name string, holds bool) {
	if holds {
		*s = append(*s, Sign{name, 1})
	}
}

// Measure adds a sign of degree. Beyond most, either way, more says nothing more.
func (s *Signs) Measure(name string, value, most float64) {
	if value != 0 {
		*s = append(*s, Sign{name, max(-most, min(value, most))})
	}
}

//go:embed points.txt
var pointsText string

// Base names the points with which each objection of a kind starts.
const Base = "base"

var points = sync.OnceValue(func() map[Kind]map[string]float64 {
	all, kind := map[Kind]map[string]float64{}, Kind("")
	for line := range strings.Lines(pointsText) {
		switch fields := strings.Fields(line); {
		case len(fields) == 0 || fields[0] == "#":
		case len(fields) == 1:
			kind = Kind(strings.TrimSuffix(fields[0], ":"))
			all[kind] = map[string]float64{}
		default:
			all[kind][fields[1]], _ = strconv.ParseFloat(fields[0], 64)
		}
	}
	return all
})

// Points adds up an objection's signs. It stands when they come to more than zero.
func (o *Objection) Points() float64 {
	if o.ByNames {
		return math.Inf(1)
	}
	worth := points()[o.Kind]
	sum := worth[Base]
	for _, s := range o.Signs {
		sum += worth[s.Name] * s.Value
	}
	return sum
}
