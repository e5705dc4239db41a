package dev.muster.cli.serve;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.List;

/**
 * Catches Ctrl-C and SIGTERM. A shutdown hook would race the hooks of libraries that the stop still needs, and could not
 * give exit status 0. The JDK's only API for this draws a compiler warning, hence the reflection.
 */
final class Signals {
    private Signals() {}

    /** Runs the action on a new thread at each signal, in place of ending the process. */
    static void onStop(Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(action);
            Object handler =
                    MethodHandleProxies.asInterfaceInstance(handlerType, MethodHandles.dropArguments(run, 0, signal));
            Method handle = signal.getMethod("handle", signal, handlerType);
            for (String name : List.of("INT", "TERM")) {
                handle.invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
            }
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("this Java runtime lacks the module jdk.unsupported, or runs with -Xrs", failure);
        }
    }
}
