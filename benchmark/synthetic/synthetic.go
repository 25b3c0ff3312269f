// Package synthetic generates projects of any size from a seed, for benchmarks
// and for tests of the work that a run does.
//
// A project is a set of components, each in one language. A component has
// packages, and a package has its errors, its constants and about ten modules.
// Each module has a function that deserves a record, calls into another module,
// and has private helpers and a marked accessor. Every record is true.
package synthetic

import (
	"embed"
	"fmt"
	"math/rand/v2"
	"strings"
	"text/template"

	"needlint/internal/repo/snapshot"
)

//go:embed templates
var templates embed.FS

// Languages holds the languages that components take in turn.
var Languages = []string{"python", "go", "typescript", "java", "cpp", "rust"}

// Project is a generated project.
type Project struct {
	Files            snapshot.Memory
	Sources, Records int

	components []*component
}

type component struct {
	Name, Language string
	Packages       []*pkg
}

type pkg struct {
	Component *component
	Name      string
	Faults    []string
	Modules   []*module
}

type module struct {
	Package *pkg
	// Name is a noun, and Action a verb with that noun.
	Name, Action string
	Limit        int
	Mode, Fault  string
	// Callee is nil in the first module of a component.
	Callee  *module
	Helpers []helper
	// Stores is set when the module has a second function with a record, which writes a file.
	Stores bool
}

type helper struct {
	Name          string
	Shape, Factor int
}

// Generate returns a project of about that many source files, and as many records.
func Generate(seed uint64, sources int) *Project {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &Project{Files: snapshot.Memory{}}
	all := template.Must(template.New("").Funcs(spellings).ParseFS(templates, "templates/*"))
	// Even a small project has every language.
	const mostPerComponent = 400
	perComponent := min(mostPerComponent, sources/len(Languages))
	for n := 0; p.Sources < sources; n++ {
		c := &component{Name: fmt.Sprint(pick(random, nouns), n), Language: Languages[n%len(Languages)]}
		names := random.Perm(len(nouns))
		for goal := min(sources, p.Sources+perComponent); p.Sources < goal || len(c.Packages) == 0; {
			added := c.addPackage(random, nouns[names[len(c.Packages)]], p.Records < p.Sources)
			p.render(all, c.Language+".tmpl", added)
			p.render(all, "records.tmpl", added)
		}
		p.render(all, c.Language+" component", c)
		p.components = append(p.components, c)
	}
	p.render(all, "project.tmpl", nil)
	return p
}

func pick(random *rand.Rand, words []string) string { return words[random.IntN(len(words))] }

// addPackage gives more of the modules a second record while the records are behind.
func (c *component) addPackage(random *rand.Rand, name string, behind bool) *pkg {
	p := &pkg{Component: c, Name: name}
	for _, i := range random.Perm(len(faults))[:3] {
		p.Faults = append(p.Faults, faults[i])
	}
	for _, i := range random.Perm(len(nouns))[:6+random.IntN(9)] {
		m := &module{
			Package: p, Name: nouns[i], Action: pick(random, verbs) + " " + nouns[i], Limit: 10 + random.IntN(990),
			Mode: pick(random, modes), Fault: pick(random, p.Faults), Stores: behind && random.IntN(3) > 0,
		}
		if len(p.Modules) > 0 {
			m.Callee = p.Modules[random.IntN(len(p.Modules))]
		} else if len(c.Packages) > 0 {
			// Early packages have the most users, as a component's core does.
			used := c.Packages[random.IntN(1+random.IntN(len(c.Packages)))]
			if m.Callee = used.Modules[0]; m.Callee.Name == m.Name {
				m.Callee = used.Modules[1]
			}
		}
		for _, v := range random.Perm(len(steps))[:1+random.IntN(6)] {
			m.Helpers = append(m.Helpers, helper{steps[v] + " " + m.Name, random.IntN(3), 2 + random.IntN(97)})
		}
		p.Modules = append(p.Modules, m)
	}
	c.Packages = append(c.Packages, p)
	return p
}

// render adds the files that a template writes. A line "== path" starts each.
func (p *Project) render(all *template.Template, name string, data any) {
	var out strings.Builder
	if err := all.ExecuteTemplate(&out, name, data); err != nil {
		panic(err) // The templates are part of this package.
	}
	for _, file := range strings.Split("\n"+out.String(), "\n== ")[1:] {
		path, content, _ := strings.Cut(file, "\n")
		p.Files[path] = strings.TrimRight(content, "\n") + "\n"
		if strings.HasSuffix(path, ".rst") {
			p.Records += strings.Count(content, ":id: ")
		} else if isSource(path) {
			p.Sources++
		}
	}
}

func isSource(path string) bool {
	return strings.HasPrefix(path, "services/") && !strings.HasSuffix(path, ".toml") && !strings.HasSuffix(path, ".mod") && !strings.HasSuffix(path, ".json")
}
