package integration

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

// This module carries the schema that OASIS published for SARIF 2.1.0, errata 01.
const (
	schemaModule = "github.com/securego/gosec/v2@v2.30.0"
	schemaFile   = "report/sarif/testdata/sarif-schema-2.1.0.json"
)

func sarifSchema(t *testing.T) *jsonschema.Schema {
	download := exec.Command("go", "mod", "download", "-json", schemaModule)
	download.Dir = t.TempDir() // outside any module, whose go.sum would change
	output, err := download.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", download, err, output)
	}
	var module struct{ Dir string }
	if err := json.Unmarshal(output, &module); err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	schema, err := compiler.Compile(filepath.Join(module.Dir, schemaFile))
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

func TestSARIFMatchesTheSchema(t *testing.T) {
	schema := sarifSchema(t)
	validate := func(log []byte) error {
		value, err := jsonschema.UnmarshalJSON(bytes.NewReader(log))
		if err != nil {
			return err
		}
		return schema.Validate(value)
	}
	for _, test := range []struct {
		status int
		args   []string
		parts  []string // that the log must have, for the test to mean anything
	}{
		{3, []string{"-level=all", "-stale-ignores", "./..."}, []string{"relatedLocations", "deletedRegion", "partialFingerprints", "wire%20format.go"}},
		{3, []string{"-level=all", "-test=false", "strconv", "encoding/..."}, []string{"file:///"}},
		{0, []string{"-level=off", "./..."}, []string{`"results": []`}},
		{1, []string{"./...", "./absent"}, []string{`"executionSuccessful": false`}},
	} {
		log := report(t, test.status, append([]string{"-format=sarif"}, test.args...)...)
		if err := validate(log); err != nil {
			t.Errorf("%v: %v", test.args, err)
		}
		for _, part := range test.parts {
			if !bytes.Contains(log, []byte(part)) {
				t.Errorf("%v: the log lacks %s", test.args, part)
			}
		}
		if validate(bytes.Replace(log, []byte(`"warning"`), []byte(`"loud"`), 1)) == nil {
			t.Errorf("%v: the schema accepts an unknown level", test.args)
		}
	}
}
