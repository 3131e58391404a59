// `import Sub.*` brings in a class that `Sub` only inherits no sooner than any other.
package shop;

import shop.Main.Sub.*;
import shop.Main.Other.*;

class Main {
    static class Base { enum Kind { INHERITED } }
    static class Sub extends Base {}
    static class Other { enum Kind { DECLARED } }

    Kind kind = Kind.DECLARED;
}
