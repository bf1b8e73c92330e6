// Package likely has each row of the ranking's table, beside a near twin that
// lacks something. It is analysed at the threshold likely, so the twins are silent.
package likely
