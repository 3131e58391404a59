// After an unchecked conversion, a call throws the erasure of its inferred exception type.
// flags: --system java
import java.util.*;

@SuppressWarnings({"unchecked", "rawtypes"})
class Main {
    static <X extends Exception> void require(Set<String> roles, String role, X denial) throws X {
        if (!roles.contains(role)) throw denial;
    }

    public static void main(String[] args) {
        Set roles = new HashSet(List.of("guest"));
        try {
            require(roles, "admin", new IllegalStateException("no admin"));
        } catch (IllegalStateException e) {
            System.out.println(e.getMessage());
        }
    }
}
