package agreement

import (
	"fmt"
	"strings"
)

const (
	fieldFails = "sn_schema_violation.field_fail sn_schema_violation sn_schema_violation.link_fail"
	dropped    = "needs.create_need needs needs.directive"
)

// value plants one of some values, of which Sphinx takes a few.
func value(name, warnings string, among ...string) func(*draft) string {
	return func(d *draft) string {
		d.any().options[name] = pick(d, among...)
		return warnings
	}
}

// plants holds changes to a project, most of which may or may not be mistakes: only Sphinx
// says. Each returns warnings that are worth suppressing with it, rightly or not.
var plants = map[string]func(*draft) string{
	"a rule":     plantRule,
	"an enum":    value("asil", fieldFails, "C", "qm", "", "B"),
	"a status":   value("status", fieldFails, "closed", "", "done"),
	"a bound":    value("effort", fieldFails, "0", "10", "9", "", "1_0", "+3"),
	"a fraction": value("share", fieldFails, "1", "0.3", "-0.5", "0", "5e-1"),
	"a pattern":  value("ticket", fieldFails, "T-", "T-12345", "xT-1", "T-0"),
	"a format":   value("due", fieldFails, "2023-02-29", "1.2.2024", "2024-12-31"),
	"a list":     value("boards", fieldFails, "x", "x1, x2, x3", "x1; x2", "x1,", ""),
	"a number":   value("effort", dropped, "many", "1.5", "07"),
	"a flag":     value("signed", dropped, "maybe", "", "On", "0"),
	"an option":  value("colour", dropped, "red", ""),
	"a link":     value("refines", "needs.link_outgoing needs.*", "FEAT_09", "FEAT_00.none", "feat_00", "FEAT_00", "FEAT_00, FEAT_01, REQ_00"),
	"a mention":  value("mentions", "", "FEAT_09", "FEAT_00"),
	"a condition": value("links", "needs.link_condition_failed needs.link_condition_invalid",
		`FEAT_00[owner == "Ada"]`, `FEAT_00[owner == "Bo"]`, `FEAT_00[status == "open"]`, `FEAT_00[owner ==]`),
	"a missing field": func(d *draft) string {
		if delete(d.any().options, "owner"); d.IntN(3) == 0 {
			d.in("fields", "owner")["default"] = "nobody"
		}
		return dropped
	},
	"a default": func(d *draft) string {
		d.in("fields", "asil")["predicates"] = list{list{`type == "req"`, pick(d, "A", "Z")}}
		return fieldFails
	},
	"legacy tags": func(d *draft) string {
		d.settings["tags"] = list{table{"name": "hot", "description": ""}, table{"name": pick(d, "wet", "dry"), "description": ""}}
		d.suppress("needs.deprecated")
		return fieldFails
	},
	"no validation": func(d *draft) string {
		d.settings["schema_validation_enabled"], d.any().options["asil"] = false, "Z"
		return ""
	},
	"a narrowed field": func(d *draft) string {
		d.in("types", "req", "fields", "asil")["schema"] = table{"enum": pick(d, list{"A", "B"}, list{"QM", "A"}, list{"QM", "A", "B", "C"})}
		return fieldFails + " needs.type_widening"
	},
	"a narrowed link": func(d *draft) string {
		d.in("types", pick(d, "feat", "req"), "links", "refines")["schema"] = pick(d, table{"minItems": 1}, table{"maxItems": 3}, table{"items": table{"pattern": "^FEAT"}})
		return fieldFails
	},
	"a type's own field": func(d *draft) string {
		d.in("types", "req", "fields", "risk")["schema"], d.any().options["risk"] = table{"type": "integer", "maximum": 3}, pick(d, "2", "4")
		return "needs.undeclared_for_type"
	},
	"an heir": func(d *draft) string {
		d.in("types", "req", "fields", "effort")["schema"] = table{"maximum": 5}
		d.in("types", "spec")["inherits"] = pick(d, "req", "req", "story", "spec")
		return "needs.type_inherits"
	},
	"target types": func(d *draft) string {
		d.in("links", "refines")["target_types"] = pick(d, list{"feat"}, list{"feat", "req"})
		return "needs.link_target_type"
	},
	"a field's schema": func(d *draft) string {
		d.in("fields")["note"] = table{"schema": pick(d, table{"type": "text"}, table{"minLength": 1}, table{"type": "string", "minimum": 1},
			table{"type": "string", "pattern": "(?=a)"}, table{"type": "array"}, table{"type": "string", "format": "uri"}, table{"type": "integer", "enum": list{1, 2}})}
		return ""
	},
	"an id": func(d *draft) string {
		if d.of("spec").id = pick(d, "S_1", "spec_1", "SPEC-1", "SPEC_1.a", "SPEC_1x"); d.IntN(3) == 0 {
			d.settings["id_regex"] = "^[A-Za-z]{3}"
		}
		return dropped
	},
	"no id": func(d *draft) string {
		d.of("spec").id, d.settings["id_required"] = "", d.IntN(2) == 0
		return dropped
	},
	"an id twice": func(d *draft) string {
		d.of("spec").id = d.any().id
		return dropped
	},
	"a renamed record": func(d *draft) string {
		d.any().id += "X"
		return "needs.link_outgoing"
	},
	"a deleted record": value("delete", "needs.link_outgoing", "true", "false"),
	"no title": func(d *draft) string {
		r := d.any()
		r.title = ""
		d.settings["title_optional"] = d.IntN(3) == 0
		if d.IntN(3) == 0 {
			pick(d, r, d.any()).options["title_from_content"] = "true"
		}
		return dropped
	},
	"a type": func(d *draft) string {
		d.of("spec").kind = pick(d, "spce", "story", "test")
		d.records = append(d.records, &record{kind: "spec", id: "SPEC_LAST", title: "Last", body: "More.", options: map[string]string{"owner": "Bo"}})
		return ""
	},
	"a near miss that is linked to": func(d *draft) string {
		r := d.of("feat")
		r.opening, d.of("spec").options["links"] = pick(d, ".. feat: Title", ".. feat ::Title", "..feat:: Title", ".. feat:: Title"), r.id
		return ""
	},
	"a role": func(d *draft) string {
		text := fmt.Sprintf(pick(d, "See :need:`%s`.", "See :need:`this <%s>`.", "See ``:need:`%s` ``.", "From :need_incoming:`%s`."), pick(d, "FEAT_00", "FEAT_07"))
		text = strings.ReplaceAll(text, "` ``", "`x``")
		if d.IntN(2) == 0 {
			d.any().body = text
		} else {
			d.extra += text + "\n\n"
		}
		return "needs.link_ref"
	},
	"parts": func(d *draft) string {
		r := d.any()
		r.body = "Has :np:`(a) one` and :np:`(" + pick(d, "a", "b", "b") + ") two`."
		d.extra += pick(d, "", "", ":np:`(c) loose`\n\n", ":need:`"+r.id+".a`\n\n", ":need:`"+r.id+".z`\n\n")
		return "needs.duplicate_part_id needs.part"
	},
	"a needextend": func(d *draft) string {
		d.extra += fmt.Sprintf(".. needextend:: %s\n   :%s\n\n", pick(d, "REQ_00", "REQ_00", "REQ_00", "REQ_09", `type == "spec"`, "type == ="),
			pick(d, "status: done", "status: lost", "+effort: 1", "effort: x", "-asil:", "-asil: A", "+tags: new", "+refines: FEAT_09", "title: New", "template: a", "asil: B"))
		return "needs.needextend"
	},
	"a constraint": func(d *draft) string {
		d.settings["constraints"] = table{"rated": table{"check_0": "asil is not None", "severity": "HIGH"}}
		d.settings["constraint_failed_options"] = table{"HIGH": table{"on_fail": pick(d, list{"warn"}, list{"break"}, list{}), "style": list{}, "force_style": false}}
		d.any().options["constraints"] = pick(d, "rated", "rated", "rated", "tested")
		return "needs.constraint"
	},
	"a warning": func(d *draft) string {
		d.settings["warnings"] = table{"w": pick(d, `type == "feat" and not refines_back`, `status == "open" and asil == "B"`, `"wet" in tags and signed`)}
		return "needs.warnings"
	},
	"an import": func(d *draft) string {
		imported := table{"id": "EXT_01", "type": pick(d, "feat", "feat", "wish"), "title": "Outside", "content": "", "owner": "Cy"}
		d.files["docs/other.json"] = asJSON(table{"current_version": "1", "versions": table{"1": table{"needs": table{"EXT_01": imported}}}})
		if d.any().options["links"] = "EXT_01"; d.IntN(2) == 0 {
			d.extra += ".. needimport:: other.json\n\n"
		} else {
			d.settings["external_needs"] = list{table{"base_url": "https://example.invalid", "json_path": "other.json"}}
		}
		return ""
	},
	"an include": func(d *draft) string {
		name := pick(d, "bit.rst", "bit.inc")
		d.files["docs/"+name], d.extra = ".. feat:: Shared\n   :id: FEAT_BIT\n   :owner: Di\n", d.extra+".. include:: "+name+"\n\n"
		d.conf["exclude_patterns"] = pick(d, list{}, list{"bit.*"})
		return ""
	},
	"a nested record": func(d *draft) string {
		d.extra += ".. feat:: Outer\n   :id: FEAT_OUT\n   :owner: Ed\n\n   .. req:: Inner\n      :id: REQ_IN\n      :owner: Ed\n      :effort: " + pick(d, "3", "30") + "\n\n"
		return fieldFails
	},
	"a derived field": func(d *draft) string {
		d.in("fields")["children"] = table{"schema": table{"type": "integer"}, "derive": table{"kind": "count", "over": "refines_back"}}
		if d.IntN(2) == 0 {
			d.any().options["children"] = "3"
		}
		return "needs.derive_authored"
	},
}

// plantRule adds a rule of needs_schema_definitions that is put together at random.
func plantRule(d *draft) string {
	rule := table{"validate": d.validation(0)}
	if d.IntN(6) > 0 {
		rule["select"] = table{"allOf": list{table{"properties": table{"type": table{"const": pick(d, "feat", "req", "spec", "spec")}}}, d.condition()}[:1+d.IntN(2)]}
	}
	if d.IntN(2) == 0 {
		rule["id"], rule["message"], rule["severity"] = "own", "Our rule", pick(d, "violation", "warning", "info")
	}
	if d.IntN(12) == 0 {
		rule[pick(d, "severity", "selects")] = "fatal"
	}
	d.rules = append(d.rules, rule)
	return "sn_schema_violation sn_schema_warning sn_schema_info.local_fail sn_schema_violation.local_fail sn_schema_violation.network_contains_too_few"
}

func (d *draft) validation(level int) table {
	if level == 2 || d.IntN(5) < 2+level {
		return table{"local": d.condition()}
	}
	hop := table{"items": d.validation(level + 1)}
	if d.IntN(2) == 0 {
		hop = table{"contains": d.validation(level + 1), pick(d, "minContains", "maxContains"): d.IntN(3)}
	}
	return table{pick(d, "network", "network", "network_back"): table{pick(d, "refines", "refines", "refines", "mentions"): hop}}
}

func (d *draft) condition() table {
	hot := table{"const": "hot"}
	properties := table{
		"asil": table{"enum": pick(d, list{"A", "B"}, list{"QM", "A", "B"})}, "effort": table{"minimum": 2}, "status": table{"const": "open"},
		"tags": pick(d, table{"contains": hot}, table{"contains": hot, "items": table{}}, table{"items": hot}), "refines": table{"minItems": 1 + d.IntN(2)}, "id": table{"pattern": "_0[01]$"},
		"signed": table{"const": true}, "title": table{"minLength": 6}, "owner": table{"maxLength": 3}, "type": table{"enum": list{"feat", "req"}},
		"content": table{"pattern": "works"}, "docname": table{"enum": list{"one", "two"}}, "colour": table{"const": "red"},
	}
	name := pick(d, strings.Fields("asil asil asil effort status tags refines refines id id signed title owner owner type type content docname colour")...)
	condition := table{}
	if d.IntN(6) > 0 {
		condition["properties"] = table{name: properties[name]}
	}
	if d.IntN(3) == 0 {
		condition["required"] = list{name}
	}
	if d.IntN(20) == 0 {
		condition["unevaluatedProperties"] = false
	}
	if d.IntN(4) == 0 {
		ref := fmt.Sprintf("d%d", len(d.defs))
		d.defs[ref] = condition
		return table{"$ref": "#/$defs/" + ref}
	}
	return condition
}
