package instrument

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"
)

// entries registers the exported functions of a file, unless it declares a
// range: that is promised only if all callers are checked.
func (r *Rewriter) entries(file *ast.File) {
	r.printf("func init() {\nprobe.Tick()\n")
	declares := strings.Contains(r.source, "//bitrange:range ")
	for _, decl := range file.Decls {
		if decl, ok := decl.(*ast.FuncDecl); ok && decl.Name.IsExported() && !declares {
			for _, instance := range r.instances(r.info.Defs[decl.Name].(*types.Func)) {
				r.printf("probe.Register(%q, %[1]s, %#v...)\n", instance, r.hints(decl))
			}
		}
	}
	r.printf("}\n")
}

// instances returns expressions for fn, which between them use each term of its type parameters.
func (r *Rewriter) instances(fn *types.Func) (list []string) {
	signature := fn.Signature()
	if recv := signature.Recv(); recv != nil {
		// Other packages cannot make a receiver whose type they cannot name.
		if name := r.typeName(recv.Type()); ast.IsExported(strings.TrimPrefix(name, "*")) && signature.RecvTypeParams() == nil {
			return []string{"(" + name + ")." + fn.Name()}
		}
		return nil
	}
	if signature.TypeParams() == nil {
		return []string{fn.Name()}
	}
	for i, more := 0, true; more; i++ {
		var args []string
		more = false
		for param := range signature.TypeParams().TypeParams() {
			choices := terms(param)
			if len(choices) == 0 {
				return nil
			}
			args, more = append(args, r.typeName(choices[i%len(choices)])), more || i+1 < len(choices)
		}
		list = append(list, fn.Name()+"["+strings.Join(args, ", ")+"]")
	}
	return list
}

// hints returns the integer constants in a function, as bit patterns.
func (r *Rewriter) hints(decl *ast.FuncDecl) (list []uint64) {
	ast.Inspect(decl.Body, func(n ast.Node) bool {
		e, _ := n.(ast.Expr)
		value := r.info.Types[e].Value
		if value == nil {
			return true
		}
		if value = constant.ToInt(value); value.Kind() != constant.Int {
			return false
		}
		bits, _ := constant.Uint64Val(value)
		if signed, ok := constant.Int64Val(value); ok {
			bits = uint64(signed) //bitrange:ignore hints are bit patterns
		}
		if !slices.Contains(list, bits) {
			list = append(list, bits)
		}
		return false
	})
	return list
}
