package dev.muster.system.release;

import static java.util.stream.Collectors.joining;

import dev.muster.core.Options;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists the public members of the library's classes, leaving out those whose types are internal. */
final class LibraryListing {
    /** The classes of docs/library.md, and the types in their signatures that a user needs. */
    static final List<String> API = Stream.concat(
                    Stream.of("""
                            Allocation BadInputException Control Edge Expert Explanation GnnOptions Matcher Objective
                            Options Patch Penalties Pool PoolBuilder Problem Report Result SolverName Status Task Team
                            DateRange Filter Goal Preference Profile Role Rule Vocabulary
                            """.strip().split("\\s+")).map(name -> "dev.muster.core." + name),
                    Stream.of("dev.muster.worker.qubo.Allocator", "dev.muster.worker.qubo.QuboSolvers"))
            .toList();

    private static final Pattern OUTERMOST_CLASS = Pattern.compile("dev\\.muster(\\.[a-z]+)+\\.[A-Z]\\w*");
    private static final Set<String> OF_EVERY_OBJECT = Set.of("equals", "hashCode", "toString");

    private final SortedSet<String> lines = new TreeSet<>();

    private LibraryListing() {}

    static SortedSet<String> lines() throws ReflectiveOperationException {
        LibraryListing listing = new LibraryListing();
        for (String name : API) {
            listing.list(Class.forName(name, false, LibraryListing.class.getClassLoader()));
        }
        listing.listDefaults("Options.DEFAULTS", Options.DEFAULTS);
        return listing.lines;
    }

    private void list(Class<?> type) {
        add(type, type.isInterface() ? "interface" : type.isEnum() ? "enum" : "class");
        if (type.getSuperclass() != null && Throwable.class.isAssignableFrom(type)) {
            for (Class<?> above = type.getSuperclass(); above != Object.class; above = above.getSuperclass()) {
                add(type, "extends " + above.getName());
            }
        }
        for (Type implemented : type.getGenericInterfaces()) {
            add(type, "implements " + implemented.getTypeName());
        }
        for (Field field : type.getFields()) {
            add(type, scope(field.getModifiers()) + field.getGenericType().getTypeName() + " " + field.getName());
        }
        for (Executable constructor : type.getConstructors()) {
            add(type, "new" + parameters(constructor));
        }
        for (Method method : type.getMethods()) {
            if (!method.isSynthetic() && method.getDeclaringClass().getName().startsWith("dev.muster.")) {
                list(type, method);
            }
        }
        Arrays.stream(type.getDeclaredClasses())
                .filter(nested -> Modifier.isPublic(nested.getModifiers()))
                .forEach(this::list);
    }

    private void list(Class<?> type, Method method) {
        if (OF_EVERY_OBJECT.contains(method.getName())) {
            return;
        }
        String signature = method.getGenericReturnType().getTypeName() + " " + method.getName() + parameters(method);
        add(type, scope(method.getModifiers()) + signature);
        if (type.isInterface() && Modifier.isAbstract(method.getModifiers())) {
            add(type, Listing.REQUIRES + signature);
        }
    }

    private void listDefaults(String name, Object value) throws ReflectiveOperationException {
        if (value instanceof Options) {
            for (Method getter : Options.class.getDeclaredMethods()) {
                if (isGetter(getter)) {
                    listDefaults(name + "." + getter.getName(), getter.invoke(value));
                }
            }
        } else if (value instanceof Record) {
            for (RecordComponent part : value.getClass().getRecordComponents()) {
                listDefaults(name + "." + part.getName(), part.getAccessor().invoke(value));
            }
        } else {
            lines.add("dev.muster.core." + name + ": default " + value);
        }
    }

    private void add(Class<?> type, String member) {
        if (OUTERMOST_CLASS.matcher(member).results().allMatch(used -> API.contains(used.group()))) {
            lines.add(type.getName() + ": " + member);
        }
    }

    private static boolean isGetter(Method method) {
        return method.getModifiers() == Modifier.PUBLIC
                && method.getParameterCount() == 0
                && method.getReturnType() != Options.Builder.class
                && !OF_EVERY_OBJECT.contains(method.getName());
    }

    private static String scope(int modifiers) {
        return Modifier.isStatic(modifiers) ? "static " : "";
    }

    private static String parameters(Executable callable) {
        String types = Arrays.stream(callable.getGenericParameterTypes())
                .map(Type::getTypeName)
                .collect(joining(", "));
        return "(" + (callable.isVarArgs() ? types.replaceFirst("\\[]$", "...") : types) + ")"
                + Arrays.stream(callable.getExceptionTypes())
                        .map(thrown -> " throws " + thrown.getName())
                        .collect(joining());
    }
}
