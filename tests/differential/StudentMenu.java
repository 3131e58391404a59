import java.util.ArrayList;
import java.util.InputMismatchException;
import java.util.Scanner;

class Person {
    protected String name;
    private static int count = 0;
    public Person(String name) { this.name = name; count++; }
    public static int getCount() { return count; }
    @Override public boolean equals(Object obj) {
        if (this == obj) return true;
        if (obj == null || getClass() != obj.getClass()) return false;
        return name.equalsIgnoreCase(((Person) obj).name);
    }
    @Override public int hashCode() { final int prime = 31; return prime + ((name == null) ? 0 : name.hashCode()); }
}

class Student extends Person {
    double marks[] = new double[3];
    boolean fullTime;
    Student(String name) { super(name); }
    double average() { double sum = 0; for (double m : marks) sum += m; return Math.round(sum / marks.length * 100.0) / 100.0; }
    char grade() {
        switch ((int) average() / 10) {
            case 10:
            case 9: return 'A';
            case 8: return 'B';
            default: return 'F';
            case 7: return 'C';
        }
    }
}

public class StudentMenu {
    static Scanner sc = new Scanner(System.in);

    public static void main(String[] args) {
        ArrayList<Student> students = new ArrayList<Student>();
        int choice = -1;
        do {
            System.out.print("1) add 2) list 3) remove 0) quit > ");
            try {
                choice = sc.nextInt();
                sc.nextLine();
                if (choice == 1) {
                    Student s = new Student(sc.nextLine().trim());
                    for (int i = 0; i < s.marks.length; i++) {
                        while (!sc.hasNextDouble()) System.out.println("Not a number: " + sc.next());
                        s.marks[i] = sc.nextDouble();
                    }
                    s.fullTime = sc.next().toUpperCase().charAt(0) == 'Y';
                    students.add(s);
                } else if (choice == 2) {
                    System.out.printf("%n%-15s|%8s|%5s|%n", "Name", "Average", "Grade");
                    for (Student s : students) System.out.printf("%-15s|%8.1f|%5c|%6b\n", s.name, s.average(), s.grade(), s.fullTime);
                } else if (choice == 3) {
                    System.out.println(students.remove(new Student(sc.nextLine())) ? "removed" : "unknown");
                }
            } catch (InputMismatchException e) {
                System.err.println("Invalid input");
                System.out.println("skipped '" + sc.nextLine() + "' " + e.getMessage());
            }
        } while (choice != 0);
        System.out.println(Person.getCount() + " created");
        sc.close();
        sc.nextLine();
    }
}
