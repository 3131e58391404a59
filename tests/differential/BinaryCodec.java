import java.io.*;
import java.nio.*;
import java.nio.charset.*;
import java.util.*;

public class BinaryCodec {
    record Packet(short kind, long stamp, float level, String text) {
        byte[] encode() {
            byte[] body = text.getBytes(StandardCharsets.UTF_8);
            return ByteBuffer.allocate(Short.BYTES + Long.BYTES + Float.BYTES + 4 + body.length).putShort(kind).putLong(stamp).putFloat(level).putInt(body.length).put(body).array();
        }
        static Packet decode(byte[] bytes) throws IOException {
            try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
                return new Packet(in.readShort(), in.readLong(), in.readFloat(), new String(in.readNBytes(in.readInt()), "UTF-8"));
            }
        }
    }

    public static void main(String[] args) throws IOException {
        Packet packet = new Packet((short) -2, 1L << 40, 0.1f, "naïve ☃");
        byte[] bytes = packet.encode();
        System.out.println(Arrays.toString(bytes) + "\n" + Packet.decode(bytes) + " " + packet.hashCode());
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        System.out.println(buffer.getShort() + " " + buffer.getLong() + " " + buffer.remaining() + " " + buffer + " " + buffer.order());
        buffer.flip();
        try { buffer.getLong(); buffer.getInt(); } catch (BufferUnderflowException e) { System.out.println(e); }
        var sink = new ByteArrayOutputStream();
        try (var out = new DataOutputStream(sink)) { out.writeUTF("é\0"); out.writeDouble(Math.E); out.writeBoolean(true); out.writeChars("ab"); }
        String url = Base64.getUrlEncoder().withoutPadding().encodeToString(sink.toByteArray());
        System.out.println(url + " " + new DataInputStream(new ByteArrayInputStream(Base64.getUrlDecoder().decode(url))).readUTF().length());
        try { Base64.getDecoder().decode("a*b"); } catch (IllegalArgumentException e) { System.out.println(e.getMessage()); }
        System.out.println(UUID.fromString("123e4567-e89b-12d3-a456-426614174000").version() + " " + new UUID(1, -1) + " " + UUID.randomUUID().toString().length());
        System.out.println(new java.math.BigInteger(1, HexFormat.of().parseHex("ff00aB")).toString(36));
        Packet.decode(Arrays.copyOf(bytes, 5));
    }
}
