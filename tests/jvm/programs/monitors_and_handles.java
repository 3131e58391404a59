// `synchronized` holds a real monitor and gives it up on every way out; method handles get exact descriptors.
import java.lang.invoke.*;

class Main {
    static final Object LOCK = new Object();
    static int count;
    volatile long cell;

    static int leave(int how) {
        for (int i = 0; i < 1; i++) {
            synchronized (LOCK) {
                System.out.print(Thread.holdsLock(LOCK) + " ");
                if (how == 0) return how;
                if (how == 1) break;
                if (how == 2) continue;
                if (how == 3) throw new IllegalStateException();
            }
        }
        return -1;
    }

    public static void main(String[] args) throws Throwable {
        for (int how = 0; how < 5; how++) {
            try { leave(how); } catch (IllegalStateException e) { System.out.print("thrown "); }
            System.out.println(Thread.holdsLock(LOCK));
        }
        Runnable work = () -> { for (int i = 0; i < 100_000; i++) synchronized (LOCK) { count++; } };
        Thread other = new Thread(work);
        other.start();
        work.run();
        other.join();
        System.out.println(count);

        MethodHandles.Lookup lookup = MethodHandles.lookup();
        MethodHandle max = lookup.findStatic(Math.class, "max", MethodType.methodType(long.class, long.class, long.class));
        System.out.println((long) max.invokeExact(3L, 4L) + " " + max.invoke(5, (Object) 6L));
        MethodHandle trim = lookup.findVirtual(String.class, "trim", MethodType.methodType(String.class));
        System.out.println((String) trim.invokeExact(" a "));
        MethodHandle run = lookup.findVirtual(Runnable.class, "run", MethodType.methodType(void.class));
        run.invokeExact(work);
        VarHandle cell = lookup.findVarHandle(Main.class, "cell", long.class);
        Main main = new Main();
        System.out.println(cell.compareAndSet(main, 0L, 9L) + " " + (long) cell.getAndAdd(main, 1) + " " + main.cell);
    }
}
