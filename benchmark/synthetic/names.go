package synthetic

import (
	"fmt"
	"strings"
	"text/template"
)

// The vocabulary is small on purpose: as in real projects, the names of files,
// functions and errors repeat between packages.
var (
	nouns = strings.Fields(`account address agenda alarm anchor archive asset auction badge balance banner basket batch beacon
		berth booking border bracket branch budget bundle cabin cable campaign cargo carrier carton catalog channel charter
		circuit claim coupon courier credit crew customs deposit depot device dock driver engine entry estimate fare fleet
		forecast freight gauge grant harbour hazard invoice journey ladder lane lease ledger licence locker manifest meter
		notice offer pallet parcel payment permit pilot policy portal quota rebate receipt refund region rental roster route
		sample season sensor shelf shift signal station stock supplier survey tariff tenant ticket timer token trailer
		transfer valve vendor vessel voucher wagon wallet warrant window zone`)
	verbs  = strings.Fields(`settle price weigh rank assess allocate forecast measure balance estimate score reconcile adjust plan rate tally`)
	steps  = strings.Fields(`scale smooth spread fold clamp blend round discount`)
	modes  = strings.Fields(`express bulk night manual trial remote`)
	faults = strings.Fields(`overflow expired locked rejected missing conflict exhausted closed`)
)

var spellings = template.FuncMap{"snake": snake, "camel": camel, "pascal": pascal}

func snake(words string) string { return strings.ReplaceAll(words, " ", "_") }

func camel(words string) string { return words[:1] + pascal(words)[1:] }

func pascal(words string) (name string) {
	for word := range strings.FieldsSeq(words) {
		name += strings.ToUpper(word[:1]) + word[1:]
	}
	return name
}

// spell returns the name of a public function as the component's language writes it.
func (c *component) spell(words string) string {
	switch c.Language {
	case "go":
		return pascal(words)
	case "typescript", "java":
		return camel(words)
	}
	return snake(words)
}

// Dir returns the folder of the package's sources.
func (p *pkg) Dir() string {
	layout := map[string]string{"python": "src/%[1]s/%[2]s", "go": "%[2]s", "java": "src/main/java/org/%[1]s/%[2]s"}[p.Component.Language]
	if layout == "" {
		layout = "src/%[2]s"
	}
	return fmt.Sprintf("services/%[1]s/"+layout, p.Component.Name, p.Name)
}

// ID returns the part that the ids of the package's records share.
func (p *pkg) ID() string { return strings.ToUpper(p.Component.Name + "_" + p.Name) }

// Document returns the path of the package's records.
func (p *pkg) Document() string { return "docs/" + p.Component.Name + "/" + p.Name + ".rst" }

// ErrorName returns the name that code and prose give one of the package's errors.
func (p *pkg) ErrorName(fault string) string {
	switch name := pascal(p.Name + " " + fault); p.Component.Language {
	case "go":
		return "Err" + name
	case "java":
		return name + "Exception"
	case "rust":
		return pascal(p.Name) + "Error::" + pascal(fault)
	default:
		return name + "Error"
	}
}

// Raises returns the verb that prose uses for an error.
func (c *component) Raises() string {
	return map[string]string{"python": "raises", "go": "returns", "rust": "returns", "typescript": "throws", "java": "throws", "cpp": "throws"}[c.Language]
}

// StandardError returns the library's error for a bad argument, where errors are exceptions.
func (c *component) StandardError() string {
	return map[string]string{"python": "ValueError", "typescript": "RangeError", "java": "IllegalArgumentException", "cpp": "std::invalid_argument"}[c.Language]
}

// Path returns the file that defines the module's functions.
func (m *module) Path() string {
	name := map[string]string{"python": m.Name + ".py", "go": m.Name + ".go", "typescript": m.Name + ".ts", "java": m.Class() + ".java", "cpp": m.Name + ".cpp", "rust": m.Name + ".rs"}
	return m.Package.Dir() + "/" + name[m.Package.Component.Language]
}

// ID returns the id of the record of the module's first function.
func (m *module) ID() string { return "IMPL_" + m.Package.ID() + "_" + strings.ToUpper(m.Name) }

// Class returns the name of the module's type.
func (m *module) Class() string { return pascal(m.Name) + "Rules" }

// Function and Store return the names of the functions that have records.
func (m *module) Function() string { return m.Package.Component.spell(m.Action) }
func (m *module) Store() string    { return m.Package.Component.spell("store " + m.Name) }

// ErrorName returns the name of the project error that the module raises.
func (m *module) ErrorName() string { return m.Package.ErrorName(m.Fault) }

// Foreign reports whether the module calls into another package.
func (m *module) Foreign() bool { return m.Callee != nil && m.Callee.Package != m.Package }
