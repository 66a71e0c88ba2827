#| Quoted data, and primitives as values. |#
(define (map f items)
  (if (null? items) '() (cons (f (car items)) (map f (cdr items)))))

(define (fold f total items)
  (if (null? items) total (fold f (f total (car items)) (cdr items))))

(define (derive term)
  (define (operand n) (if (= n 1) (car (cdr term)) (car (cdr (cdr term)))))
  (cond [(eq? term 'x) 1]
        [(not (pair? term)) 0]
        [(eq? (car term) '+) (cons '+ (map derive (cdr term)))]
        [else (let* ([u (operand 1)] [v (operand 2)])
                (list '+ (list '* u (derive v)) (list '* (derive u) v)))]))

(print (derive '(+ (* x x) 3)))
(fold + 0 (print (map (lambda (n) (* n n)) '(1 2 3))))
