// A package is annotated in this file only, and a module's declaration is not enforced.
@Owner(NAME)
@FunctionalInterface // error E0510
package shop;

import static shop.Main.NAME;
