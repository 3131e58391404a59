import java.util.*;

/** Written as it would have been before generics. */
@SuppressWarnings({"rawtypes", "unchecked", "removal", "deprecation"})
public class LegacyInventory {
    interface Constants { int LIMIT = 10; String PREFIX = "item-" + LIMIT + '-'; }

    static class Item implements Comparable, Cloneable, Constants, java.io.Serializable {
        String name;
        transient volatile int count;
        int[] sizes = {1, 2,};
        Item(String name, int count) { this.name = PREFIX + name; this.count = count; }
        public int compareTo(Object other) { return count - ((Item) other).count; }
        public Object clone() {
            try { return super.clone(); } catch (CloneNotSupportedException e) { throw new InternalError(e.toString()); }
        }
        public String toString() { return new StringBuffer(name).append('x').append(count).toString(); }
        protected void finalize() throws Throwable { super.finalize(); }
    }

    public static void main(String[] argv) {
        Vector items = new Vector(2, 2);
        Dictionary index = new Hashtable();
        String[] names = {"nut", "bolt", "washer", "screw", "rivet"};
        for (int i = 0; i < names.length; i++) {
            items.addElement(new Item(names[i], (i * 7) % Item.LIMIT));
            index.put(names[i], new Integer(i));
        }
        for (Enumeration e = index.keys(); e.hasMoreElements();) System.out.print(e.nextElement() + " ");
        Collections.sort(items);
        System.out.println(items + " " + items.capacity());
        Collections.sort(items, new Comparator() {
            public int compare(Object a, Object b) { return ((Item) a).name.compareTo(((Item) b).name); }
        });
        Item[] array = (Item[]) items.toArray(new Item[0]);
        Item copy = (Item) array[0].clone();
        copy.sizes[0]++;
        System.out.println(array[0].sizes[0] + " " + Collections.max(items) + " " + Collections.binarySearch(items, copy));
        Map sorted = new TreeMap((Map) index);
        for (Iterator it = sorted.entrySet().iterator(); it.hasNext();) {
            Map.Entry entry = (Map.Entry) it.next();
            if (((Integer) entry.getValue()).intValue() % 2 == 0) it.remove();
        }
        List<String> typed = new ArrayList(sorted.values());
        List synced = Collections.synchronizedList(typed), none = Collections.EMPTY_LIST;
        synchronized (synced) { System.out.println(sorted + " " + synced + none + new Double("1.50") + new Character('c') + new Boolean("TRUE")); }
        Object first = typed.get(0);
        System.out.println(first + " " + items.stream().map(Object::toString).count() + Collections.list(items.elements()).size());
        Set set = new TreeSet();
        try { set.add(new Object()); } catch (ClassCastException e) { System.out.println(e.getMessage()); }
        System.out.println(typed.get(0).length());
    }
}
