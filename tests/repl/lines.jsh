int twice(int n) {
    return 2 * n;
}
int total = twice(2)
total + 1
:type total
:load tests/repl/lines.jsh
total / 0
