; Each counter keeps a variable of its own, and assigns to it.
(define (make-counter count step)
  (lambda ()
    (set! count (+ count step))
    count))

(define halves (make-counter 1.0 0.5))
(define ones (make-counter 10 1))
(print (halves))
(print (halves))
(ones)
