import java.lang.reflect.Field;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;

/**
 * Runs a main class in a JVM where "every interface" means loopback. Beam's Java servers, in the
 * job server and in every task manager, listen on every interface whatever host they are given.
 */
public final class LoopbackOnly {
  public static void main(String[] args) throws Exception {
    Object addresses = open(InetAddress.class, "impl").get(null);
    open(addresses.getClass(), "anyLocalAddress").set(addresses, InetAddress.getLoopbackAddress());
    if (!new InetSocketAddress(0).getAddress().isLoopbackAddress()) {
      throw new IllegalStateException("this JVM cannot be kept to loopback");
    }
    Object rest = Arrays.copyOfRange(args, 1, args.length);
    Class.forName(args[0]).getMethod("main", String[].class).invoke(null, rest);
  }

  private static Field open(Class<?> owner, String name) throws NoSuchFieldException {
    Field field = owner.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
