//go:build unix

package report

import (
	"testing"

	"needlint/internal/trace/evidence"
	"needlint/internal/trace/junit"
)

func TestBrowserCoverage(t *testing.T) {
	c := startChromium(t)
	c.open(sample())
	c.expectAll(".tile h3 b", "60%|50%|2")
	c.expectAll(".legend b", "2|1|2|2|1|1|1|0|1")
	c.expectAll(".name", "src/|store/|bucket.py|index.py|cli.py")
	c.expectAll("b.amount", "60%|75%|100%|50%|0%")
	c.expect("new Set([...document.querySelectorAll('.tile:first-child .bar .fill')].map((e) => {"+
		"e.style.setProperty('--state', 'black'); return getComputedStyle(e).background })).size", "3")
	c.activate("index.py")
	c.expectAll(".symbols li", "◐marker onlysize line 3a marker is enoughTASK_STORE|○missingrebuild line 8earns a record: branches, boundary")

	const background = "getComputedStyle(document.body).backgroundColor"
	light := c.eval(background)
	c.call("Emulation.setEmulatedMedia", params{"features": []params{{"name": "prefers-color-scheme", "value": "dark"}}})
	c.expect(background, "rgb(15, 19, 24)")
	c.activate("Theme")
	c.expect(background, light)
	if requests := c.events["Network.requestWillBeSent"]; len(requests) != 1 {
		t.Errorf("the page loaded more than itself: %v", requests)
	}
}

func TestBrowserMatrixByKeyboard(t *testing.T) {
	c := startChromium(t)
	c.open(sample())
	c.activate("Matrix")
	c.expectAll("[aria-current=page]", "Matrix")
	c.expectAll("td:nth-child(4) div", "whole file|put|get|size|version|rebuild")
	c.expectAll("tr:has(.tag) .id", "REQ_EXPIRE")

	// The goal is in no cell: it is above the requirement, in a cycle with it.
	c.search("lose NO data")
	c.expectAll(".symbol", "put|get|size")
	c.search("store/index")
	c.expectAll(".symbol", "size|rebuild")
	c.search("nothing-like-it")
	c.expectAll(".empty", "No row matches.")
	c.search("bucket.py")
	c.press("Tab")
	c.press("ArrowDown")
	c.expectAll("[role=status]", "1 of 7 rows")
	c.expectAll("tbody .id", "REQ_STORE|TASK_STORE|IMPL_PUT")

	c.activate("IMPL_PUT")
	c.expect("document.activeElement.outerHTML", `<h2 tabindex="-1">IMPL_PUT</h2>`)
	c.eval("new Promise((back) => { onhashchange = back; history.back() })")
	c.expect("document.querySelector('input').value + ' ' + document.querySelector('select').value", "bucket.py contradicted")
}

func TestBrowserMatrixHidesNoGap(t *testing.T) {
	r := sample()
	audit := r.Audit()
	audit.Records = append(audit.Records,
		&Record{ID: "IMPL_GONE", Type: "impl"},
		&Record{ID: "IMPL_CLASS", Type: "impl", Code: []Excerpt{{"cache.py", "Cache", 1, 9}}})
	audit.Files = append(audit.Files, FileCoverage{"cache.py", []SymbolCoverage{{Symbol: "Cache.evict", Line: 4, Records: []string{"IMPL_CLASS"}}}})
	r.Audit, r.Summary.Baselined = func() Audit { return audit }, 7

	c := startChromium(t)
	c.open(r)
	c.expectAll(".tile:last-child h3", "2 findings, besides 7 baselined")
	c.visit("#matrix?q=gone")
	c.expectAll("td", "–|–|IMPL_GONE|–|reaches no code")
	c.search("evict")
	c.expectAll("td", "–|–|IMPL_CLASS|Cache.evictcache.py:4|")
}

func TestBrowserRecordsAndFindings(t *testing.T) {
	c := startChromium(t)
	c.open(sample())
	c.visit("#record?id=IMPL_PUT")
	c.expectAll("mark.contradicted", "Raises QuotaError when the bucket is full.")
	c.expectAll("mark.confirmed", `Writes through when mode == "sync".`)
	c.expectAll("mark.unchecked", "Uses|checksum to skip what is already stored.")
	// A line that a confirmed sentence shares with another gets no tick.
	c.expectAll(".beside > :first-child .sign[aria-label]", "✕|?|?")
	c.expectAll(".claim .reason", `it raises BucketFull src/store/bucket.py:3|these words were not understood: "to skip"`)
	c.expectAll(".claim .badge", "✕contradicted|✓confirmed|?unchecked")
	c.expectAll(".whole", `3✕        raise BucketFull(bucket.name)|5✓    if mode == "sync":`)

	c.visit("#record?id=IMPL_GET")
	c.expectAll("figcaption b", "Record|get|Evidence")
	c.expectAll(".whole .text", "        raise NotFound(key)")

	c.visit("#record?id=TASK_STORE")
	c.expectAll(".rows.card .id", "IMPL_GET|IMPL_PUT")
	c.activate("Show 4 more lines")
	c.expectAll(":focus .number", "13|14|15|16")

	c.visit("#records")
	c.expectAll(".need .id:first-child", "IMPL_PUT|IMPL_GET|TASK_STORE|GOAL_TRUST|REQ_EXPIRE|REQ_STORE")
	c.search("unknown key")
	c.expectAll(".need h3", "Read an object")

	c.visit("#findings?show=error")
	c.expectAll(".finding .rule, .finding mark", "exception-raised|QuotaError")
}

func TestBrowserTenThousandRecords(t *testing.T) {
	c := startChromium(t)
	c.open(largeProject(1000))
	for _, view := range []string{"#coverage", "#records", "#matrix"} {
		c.visit(view)
		c.expect("document.querySelectorAll('*').length < 10000", "true")
	}
	c.expectAll("[role=status]", "9,000 rows")
	c.eval("document.querySelector('.more button').focus()")
	c.press("Enter")
	c.expect("document.activeElement.rowIndex + ' of ' + document.querySelector('tbody').rows.length", "101 of 200")
	c.search("step_999_7")
	c.expectAll("tbody .id", "REQ_999|TASK_999|IMPL_999_7")
	c.activate("IMPL_999_7")
	c.expectAll(".whole", "352✓    raise Full()")

	c.visit("#records")
	c.expectAll("[role=status]", "10,000 records")
	c.search("impl_998_")
	c.expectAll("[role=status]", "8 of 10,000 records")
}

func TestBrowserKeepsTextAsText(t *testing.T) {
	c := startChromium(t)
	c.open(everywhere("</script><img src=x onerror=\"document.title=1\"><!--\u202e\x1b"))
	c.eval("document.querySelectorAll('summary').forEach((e) => e.click())")
	for _, view := range []string{"#coverage", "#matrix", "#records", "#findings"} {
		c.visit(view)
		c.expect("document.images.length", "0")
		c.expect(`/[\u202e\x1b]/.test(document.body.innerText)`, "false")
		expectParts(t, c.eval("document.querySelector('main').textContent"), `<img src=x onerror="document.title=1"><!--\u202e\u001b`)
	}

	// Names that every JavaScript object has are ordinary names here.
	c.open(everywhere("__proto__"))
	c.visit("#record?id=__proto__")
	c.expectAll(".text", "__proto__|__proto__")

	c.open(&Result{LookedIn: []string{"docs"}})
	expectParts(t, c.eval("document.body.innerText"), "no records were found", "No public symbols")
}

func TestBrowserMatrixShowsTests(t *testing.T) {
	r := sample()
	audit := r.Audit()
	audit.Records = append(audit.Records, &Record{ID: "REQ_TIDY", Type: "req", Evidence: evidence.Evidence{
		Code:  []evidence.Code{{Path: "tidy.py", Symbol: "sweep", Line: 3}},
		Tests: []evidence.Test{{Path: "test_tidy.py", Name: "test_sweeps", Line: 5, Cases: []*junit.Case{{Result: junit.Failed}}}},
	}})
	r.Audit, r.HasResults = func() Audit { return audit }, true

	c := startChromium(t)
	c.open(r)
	c.visit("#matrix?q=test_sweeps")
	c.expectAll("td", "REQ_TIDY|–|–|sweeptidy.py:3|✕failedtest_sweepstest_tidy.py:5|names it")
}
