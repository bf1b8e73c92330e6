package vet

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"go/build"
	"go/token"
	"go/types"
	"os"
	"path/filepath"

	"golang.org/x/tools/go/gcexportdata"

	"github.com/bitrange/bitrange/cmd/bitrange/internal/toolchain"
)

// goVersion returns the version of the go command, which tells its tools.
func goVersion() string { return os.Getenv("GOVERSION") }

// runUnderNewerGo analyses the unit as far as bitrange can read it. Like the
// standalone driver, it makes do with the declarations of a package that is
// only imported.
func (u *unit) runUnderNewerGo(flags []string) error {
	declared := u.GoVersion
	u.GoVersion = toolchain.Readable(declared)
	if !u.VetxOnly || !u.isStandard() {
		if u.runInChild(flags) == nil {
			return nil
		}
	}
	if u.VetxOnly && (u.isStandard() || toolchain.IsNewer(declared)) && u.exportDeclarations() == nil {
		if u.holdsBack || u.usesUncached {
			return wrapInDirectory(u.VetxOutput)
		}
		return nil
	}
	return fmt.Errorf("%s is not analysed: %s", u.ImportPath, toolchain.Advice(goVersion()))
}

func (u *unit) isStandard() bool {
	return u.ModulePath == "" && u.Module == nil && u.Dir == filepath.Join(os.Getenv("GOROOT"), "src", u.ImportPath)
}

// A vetx file, as unitchecker writes it, has a magic word, the lengths of the
// types and of the facts, and then those two. It lacks the first byte of
// gcexportdata's form of the types.
const (
	vetxMagic      = "vetx"
	vetxHeaderSize = 12
	indexedFormat  = 'i'
)

// exportDeclarations writes the unit's vetx file, with types but no facts.
func (u *unit) exportDeclarations() error {
	var files []toolchain.File
	for _, name := range u.GoFiles {
		text, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		files = append(files, toolchain.File{Name: name, Text: text})
	}
	imports := &vetxImporter{u, token.NewFileSet(), map[string]*types.Package{"unsafe": types.Unsafe}}
	pkg, err := toolchain.Declarations(u.ImportPath, imports.fset, files, imports, types.SizesFor("gc", build.Default.GOARCH))
	if err != nil {
		return err
	}
	var encoded bytes.Buffer
	if err := gcexportdata.Write(&encoded, imports.fset, pkg); err != nil {
		return err
	}
	data := encoded.Bytes()[1:]
	header := binary.LittleEndian.AppendUint32([]byte(vetxMagic), uint32(len(data))) //bitrange:ignore the types of one package are far below 4 GiB
	header = binary.LittleEndian.AppendUint32(header, 0)
	return os.WriteFile(u.VetxOutput, append(header, data...), 0o666)
}

type vetxImporter struct {
	*unit
	fset     *token.FileSet
	packages map[string]*types.Package
}

func (v *vetxImporter) Import(importPath string) (*types.Package, error) {
	path := v.ImportMap[importPath]
	if pkg := v.packages[path]; pkg != nil && pkg.Complete() {
		return pkg, nil
	}
	data, err := os.ReadFile(v.PackageVetx[path])
	if err != nil {
		return nil, err
	}
	if len(data) < vetxHeaderSize || !bytes.HasPrefix(data, []byte(vetxMagic)) {
		return nil, fmt.Errorf("the vetx file of %s is damaged", path)
	}
	data[vetxHeaderSize-1] = indexedFormat // the reader stops before the facts
	return gcexportdata.Read(bytes.NewReader(data[vetxHeaderSize-1:]), v.fset, v.packages, path)
}
