package org.latentpanel.spark;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;

/**
 * Wraps each value that Spark stores or moves. Many clusters set Kryo as the serializer, and the Kryo that Spark ships
 * cannot write records; a parcel falls back on Java serialization inside it.
 */
final class Parcel<T> implements Serializable, KryoSerializable {
    private static final long serialVersionUID = 1L;

    @SuppressWarnings("serial")
    private T value;

    Parcel(T value) {
        this.value = value;
    }

    T value() {
        return value;
    }

    @Override
    public void write(Kryo kryo, Output output) {
        byte[] bytes = SerializationUtils.serialize(this);
        output.writeInt(bytes.length);
        output.writeBytes(bytes);
    }

    @Override
    @SuppressWarnings("unchecked")
    public void read(Kryo kryo, Input input) {
        // Read here, not in a library, so that classes resolve through this jar's class loader.
        try (var stream = new ObjectInputStream(new ByteArrayInputStream(input.readBytes(input.readInt())))) {
            value = ((Parcel<T>) stream.readObject()).value;
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }
}
