package program

import (
	"strings"
	"testing"

	"needlint/internal/repo/snapshot"
)

func TestNamesInsidePackages(t *testing.T) {
	const (
		landmarks = `app/__init__.py crate/Cargo.toml crate/src/lib.rs src/robot/package.xml src/manual/index.rst app/external/copy/LICENSE`
		product   = `app/setup.py app/conf.py app/external/stripe.py app/testing/client.py app/docs/render.py src/shop/conf.py
			crate/src/build.rs crate/src/example/mod.rs web/src/db.config.js web/src/external/stripe.ts web/src/pages/docs/page.ts
			internal/pay/external/bank.go src/com/example/A.java`
		aside = `setup.py tools/setup.py docs/conf.py src/robot/setup.py src/robot/examples/a.py src/manual/conf.py crate/build.rs
			crate/examples/a.rs web/babel.config.js web/src/testing/stub.ts external/a.py src/lib/external/zlib.c app/external/copy/a.py
			app/tests/a.py app/tests/external/a.py app/testing/test_client.py app/_vendor/a.py app/conftest.py`
	)
	files := snapshot.Memory{}
	for file := range strings.FieldsSeq(landmarks + " " + product + " " + aside) {
		files[file] = ""
	}
	p := New(files, Options{})
	for want, list := range map[bool]string{true: product, false: aside} {
		for file := range strings.FieldsSeq(list) {
			if p.Included(file) != want {
				t.Errorf("%s: included is %t", file, !want)
			}
		}
	}
}
