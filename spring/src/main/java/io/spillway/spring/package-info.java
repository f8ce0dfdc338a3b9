/** Spring Boot auto-configuration. Applications use its beans and settings, not its classes. */
@NullMarked
package io.spillway.spring;

import org.jspecify.annotations.NullMarked;
