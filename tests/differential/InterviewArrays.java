import java.util.*;
import java.util.stream.*;

class ListNode {
    int val; ListNode next;
    ListNode() {}
    ListNode(int val, ListNode next) { this.val = val; this.next = next; }
    public String toString() { return val + (next == null ? "" : "->" + next); }
}

class Solution {
    public int[][] merge(int[][] intervals) {
        Arrays.sort(intervals, Comparator.<int[]>comparingInt(a -> a[0]).thenComparing(a -> -a[1]));
        LinkedList<int[]> out = new LinkedList<>();
        for (int[] it : intervals) {
            if (out.isEmpty() || out.getLast()[1] < it[0]) out.add(it);
            else out.getLast()[1] = Math.max(out.getLast()[1], it[1]);
        }
        return out.toArray(new int[out.size()][]);
    }
    public List<List<String>> groupAnagrams(String[] strs) {
        return new ArrayList<>(Arrays.stream(strs).collect(Collectors.groupingBy(s -> { char[] c = s.toCharArray(); Arrays.sort(c); return String.valueOf(c); })).values());
    }
    public int[] topK(int[] nums, int k) {
        Map<Integer, Integer> count = new HashMap();
        for (int n : nums) count.put(n, count.getOrDefault(n, 0) + 1);
        Queue<Map.Entry<Integer, Integer>> heap = new PriorityQueue<>((a, b) -> a.getValue() - b.getValue());
        for (var e : count.entrySet()) { heap.add(e); if (heap.size() > k) heap.poll(); }
        return heap.stream().mapToInt(Map.Entry::getKey).toArray();
    }
    public ListNode mergeLists(ListNode... lists) {
        var heap = new PriorityQueue<ListNode>(lists.length, Comparator.comparing(n -> n.val));
        Collections.addAll(heap, lists);
        ListNode dummy = new ListNode(), tail = dummy;
        while (heap.size() > 0) if ((tail = tail.next = heap.remove()).next != null) heap.offer(tail.next);
        return dummy.next;
    }
    public List<List<Integer>> threeSum(int[] a) {
        Set<List<Integer>> found = new HashSet<>();
        Arrays.sort(a);
        for (int i = 0; i < a.length; i++) for (int j = i + 1, k; j < a.length; j++)
            if ((k = Arrays.binarySearch(a, j + 1, a.length, -a[i] - a[j])) >= 0) found.add(Arrays.asList(a[i], a[j], a[k]));
        return new LinkedList<>(found);
    }
    public String largest(int[] nums) {
        return IntStream.of(nums).mapToObj(Integer::toString).sorted((a, b) -> (b + a).compareTo(a + b)).reduce("", String::concat).replaceFirst("^0+(?!$)", "");
    }
    public int longestRise(int[] nums) {
        TreeSet<Integer> tails = new TreeSet<>();
        for (int n : nums) { Integer up = tails.ceiling(n); if (up != null) tails.remove(up); tails.add(n); }
        return tails.size();
    }
    public boolean balanced(String s) {
        Stack<Character> stack = new Stack<Character>();
        for (char c : s.toCharArray()) if ("([{".indexOf(c) != -1) stack.push(c == '(' ? ')' : (char) (c + 2)); else if (stack.isEmpty() || stack.pop() != c) return false;
        return stack.isEmpty();
    }
}

public class InterviewArrays {
    public static void main(String[] args) {
        Solution s = new Solution();
        System.out.println(Arrays.deepToString(s.merge(new int[][] {{8, 10}, {1, 3}, {2, 6}, {15, 18}, {1, 2}})));
        System.out.println(s.groupAnagrams(new String[] {"eat", "tea", "tan", "ate", "nat", "bat", ""}));
        int[] random = new Random(5).ints(200, -20, 20).toArray();
        System.out.println(Arrays.toString(s.topK(random, 6)) + s.longestRise(random) + s.threeSum(Arrays.copyOfRange(random, 0, 14)));
        System.out.println(s.mergeLists(new ListNode(1, new ListNode(4, null)), new ListNode(1, new ListNode(3, null))) + s.largest(new int[] {3, 30, 34, 5, 9}) + s.balanced("{[()]}") + s.balanced("(]"));
        s.mergeLists();
    }
}
