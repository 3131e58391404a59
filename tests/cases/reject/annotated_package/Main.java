@Deprecated // error E0510
package shop;

@interface Owner { String value(); }

class Main { static final String NAME = "sales"; }
